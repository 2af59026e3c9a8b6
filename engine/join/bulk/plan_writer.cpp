// Turns an order of moves into operators.
#include <algorithm>
#include <iterator>

#include "engine/join/bulk/join_order.hpp"

namespace jertl::engine::bulk {
namespace {

using Form = Operator::Form;

std::vector<Variable> variables_at(const Atom& atom, Columns columns) {
  std::vector<Variable> variables;
  store::for_each_column(columns, [&](unsigned column) { variables.push_back(atom.columns[column]); });
  return variables;
}

class PlanWriter {
 public:
  PlanWriter(const Rule& rule, const JoinOrder& order)
      : rule_(rule),
        binding_(rule, order.member),
        bound_(rule.constants),
        waiting_(rule.atoms.size()),
        is_settled_(rule.atoms.size()),
        is_tested_(rule.tests.size()) {
    const Columns columns = store::all_columns(static_cast<unsigned>(rule.head.columns.size()));
    plan_.layout = {columns & ~store::column_bit(order.member), order.member};
    plan_.key_variables = variables_at(rule.head, plan_.layout.key);
    plan_.cost = order.cost;
  }

  JoinPlan write(const std::vector<Move>& moves) && {
    add_all_that_is_ready();
    for (const Move& move : moves) {
      if (binding_.emits_set(bound_, move)) return std::move(*this).end_with_set(move);
      const bool had_key = includes(bound_, binding_.head_key);
      const bool had_head = includes(bound_, rule_.head.variables());
      move.form == Move::Form::scan ? add_scan(move) : add_intersection(move);
      plan_.operators.back().ends_at_match = had_head;
      add_all_that_is_ready();
      if (!had_key && includes(bound_, binding_.head_key)) {
        plan_.keys_come_once = includes(binding_.head_key | rule_.constants, bound_);
      }
    }
    plan_.operators.push_back({.form = Form::emit_one, .variable = binding_.member});
    return std::move(plan_);
  }

 private:
  std::size_t add_access(std::size_t atom, store::Layout layout) {
    const Atom& written = rule_.atoms[atom];
    const Columns known = written.columns_of(bound_) & layout.key;
    plan_.accesses.push_back(
        {atom, layout, known, variables_at(written, known), variables_at(written, layout.key), written.negated});
    return plan_.accesses.size() - 1;
  }

  std::size_t add_probe(std::size_t atom, store::Layout layout) {
    return plan_.operators.emplace_back(Operator{.form = Form::probe, .access = add_access(atom, layout)}).access;
  }

  void add_scan(const Move& move) {
    const Variables next = bound_ | (binding_.atoms[move.atom] & ~variable_bit(move.variable));
    waiting_[move.atom] = add_access(move.atom, binding_.layout_of(move.atom, next, move.variable));
    plan_.operators.push_back({.form = Form::scan, .access = *waiting_[move.atom]});
    bound_ = next;
  }

  std::vector<std::size_t> operands_of(const Move& move) {
    std::vector<std::size_t> operands;
    for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
      if (binding_.narrows_by(bound_, move, atom)) {
        operands.push_back(add_probe(atom, binding_.layout_of(atom, bound_, move.variable)));
      } else if ((binding_.atoms[atom] & ~bound_) == variable_bit(move.variable)) {
        operands.push_back(*waiting_[atom]);
        is_settled_[atom] = true;
      }
    }
    return operands;
  }

  void add_intersection(const Move& move) {
    Operator loop{.form = Form::intersect, .variable = move.variable, .operands = operands_of(move)};
    Variables read = rule_.head.variables();
    for (const Test& test : rule_.tests) read |= test.needs;
    for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) read |= is_settled_[atom] ? 0 : binding_.atoms[atom];
    loop.takes_first = !includes(read, variable_bit(move.variable));
    plan_.operators.push_back(std::move(loop));
    bound_ |= variable_bit(move.variable);
  }

  JoinPlan end_with_set(const Move& move) && {
    std::vector<std::size_t> operands = operands_of(move);
    const auto is_one_for_a_key = [this](std::size_t operand) {
      const Access& access = plan_.accesses[operand];
      const Variables key = binding_.atoms[access.atom] & ~variable_bit(binding_.member);
      return access.negated && includes(binding_.head_key | rule_.constants, key);
    };
    std::ranges::copy_if(operands, std::back_inserter(plan_.subtracted), is_one_for_a_key);
    std::erase_if(operands, is_one_for_a_key);
    plan_.operators.push_back({.form = Form::emit_set, .operands = std::move(operands)});
    fuse_last_loop();
    if (binding_.exclusion) {
      const Test& test = rule_.tests[*binding_.exclusion];
      plan_.excluded = test.left == binding_.member ? test.right : test.left;
    }
    return std::move(plan_);
  }

  void fuse_last_loop() {
    if (plan_.operators.size() < 3) return;
    const std::span<Operator> last = std::span(plan_.operators).last(3);
    const bool is_one_group = last[1].form == Form::probe && last[2].operands == std::vector{last[1].access};
    if (last[0].form == Form::intersect && is_one_group &&
        !includes(binding_.head_key, variable_bit(last[0].variable))) {
      last[0].form = Form::unite;
    }
  }

  /// Comparisons are cheapest, and a call comes after all that could keep a match from it.
  void add_all_that_is_ready() {
    add_tests(false);
    add_atoms();
    add_tests(true);
  }

  void add_atoms() {
    for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
      const Variables lacking = binding_.atoms[atom] & ~bound_;
      if (is_settled_[atom] || std::popcount(lacking) > 1) continue;
      if (!waiting_[atom]) waiting_[atom] = add_probe(atom, binding_.probe_layout(atom, bound_));
      if (lacking != 0) continue;
      const Variable member = rule_.atoms[atom].columns[plan_.accesses[*waiting_[atom]].layout.member];
      plan_.operators.push_back({.form = Form::contains, .access = *waiting_[atom], .variable = member});
      is_settled_[atom] = true;
    }
  }

  void add_tests(bool with_calls) {
    for (std::size_t at = 0; at < rule_.tests.size(); ++at) {
      const Test& test = rule_.tests[at];
      if (is_tested_[at] || !includes(bound_, test.needs)) continue;
      if (test.form == Test::Form::call && !with_calls) return;
      is_tested_[at] = true;
      plan_.operators.push_back({.form = Form::filter, .test = at});
      bound_ |= variable_bit(test.binds);
      if (test.binds != kIgnored) add_atoms();
    }
  }

  const Rule& rule_;
  Binding binding_;
  JoinPlan plan_;
  Variables bound_;
  std::vector<std::optional<std::size_t>> waiting_;  // by atom: the access whose group lacks its last variable
  std::vector<bool> is_settled_;
  std::vector<bool> is_tested_;
};

}  // namespace

std::optional<JoinPlan> write_chasing_plan(const Rule& rule, const JoinOrder& order) {
  JoinPlan plan = write_plan(rule, order);
  const auto scan = std::ranges::find_if(plan.operators, &Operator::is_loop);
  const auto last = std::ranges::find_if(scan + 1, plan.operators.end(), &Operator::is_loop);
  plan.chases = last != plan.operators.end() && last->form == Form::unite &&
                last->operands == std::vector{scan->access} && !plan.excluded;
  return plan.chases ? std::optional(std::move(plan)) : std::nullopt;
}

JoinPlan write_plan(const Rule& rule, const JoinOrder& order) { return PlanWriter(rule, order).write(order.moves); }

}  // namespace jertl::engine::bulk
