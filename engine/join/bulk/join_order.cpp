// A search over the sets of bound variables, for each column that the conclusions' sets might hold. It is exhaustive
// while that costs little beside the join itself, and greedy from there on.
#include "engine/join/bulk/join_order.hpp"

#include <algorithm>
#include <limits>

namespace jertl::engine::bulk {

Binding::Binding(const Rule& of_rule, unsigned head_member)
    : rule(of_rule), all(rule.constants), member(rule.head.columns[head_member]) {
  for (const Atom& atom : rule.atoms) all |= atoms.emplace_back(atom.variables());
  for (unsigned column = 0; column < rule.head.columns.size(); ++column) {
    if (column != head_member) head_key |= variable_bit(rule.head.columns[column]);
  }
  for (std::size_t at = 0; at < rule.tests.size(); ++at) {
    const Test& test = rule.tests[at];
    all |= variable_bit(test.binds);
    if (test.form == Test::Form::unequal && (test.left == member) != (test.right == member) &&
        includes(head_key, test.needs & ~variable_bit(member))) {
      exclusion = at;
    }
  }
}

Variables Binding::with_calls(Variables bound) const {
  for (const Test& test : rule.tests) {
    if (includes(bound, test.needs)) bound |= variable_bit(test.binds);
  }
  return bound;
}

Variables Binding::after(Variables bound, const Move& move) const {
  const Variables variable = variable_bit(move.variable);
  return with_calls(bound | (move.form == Move::Form::scan ? atoms[move.atom] & ~variable : variable));
}

bool Binding::emits_set(Variables bound, const Move& move) const {
  if (move.form == Move::Form::scan || move.variable != member || (all & ~bound) != variable_bit(member)) return false;
  for (std::size_t at = 0; at < rule.tests.size(); ++at) {
    if (at != exclusion && !includes(bound, rule.tests[at].needs)) return false;
  }
  return !includes(head_key, variable_bit(member));
}

bool Binding::narrows_by(Variables bound, const Move& move, std::size_t atom) const {
  const Variables lacking = atoms[atom] & ~bound;
  return move.form == Move::Form::narrow && !rule.atoms[atom].negated && std::popcount(lacking) > 1 &&
         includes(lacking, variable_bit(move.variable)) && (atoms[atom] & bound & ~rule.constants) != 0;
}

store::Layout Binding::layout_of(std::size_t atom, Variables bound, Variable variable) const {
  const Atom& written = rule.atoms[atom];
  return {written.columns_of(bound & ~variable_bit(variable)),
          static_cast<unsigned>(std::countr_zero(written.columns_of(variable_bit(variable))))};
}

store::Layout Binding::probe_layout(std::size_t atom, Variables bound) const {
  const Variables lacking = atoms[atom] & ~bound;
  if (lacking != 0) return layout_of(atom, bound, static_cast<Variable>(std::countr_zero(lacking)));
  const Tuples* relation = rule.atoms[atom].relation;
  std::optional<store::Layout> chosen;
  for_each_variable(atoms[atom], [&](Variable variable) {
    if (!chosen || relation == nullptr || !relation->find_grouping(*chosen)) chosen = layout_of(atom, bound, variable);
  });
  return *chosen;
}

namespace {

constexpr double kProbeCost = 12;
constexpr double kLoopCost = 10;
constexpr double kStepCost = 5;
constexpr double kCallCost = 40;
constexpr double kFlushCost = 90;

class OrderSearch {
 public:
  OrderSearch(const Rule& rule, unsigned member, Estimates& estimates, std::size_t most_states)
      : rule_(rule), binding_(rule, member), member_(member), estimates_(estimates), most_states_(most_states) {}

  JoinOrder run(std::optional<Move> first = {}) {
    first_ = first;
    const Variables start = binding_.with_calls(rule_.constants);
    const Columns columns = store::all_columns(static_cast<unsigned>(rule_.head.columns.size()));
    JoinOrder order{{}, member_, cost_from(start)};
    order.cost += estimates_.head_grouping_cost({columns & ~store::column_bit(member_), member_});
    for (Variables bound = start; bound != binding_.all; bound = binding_.after(bound, order.moves.back())) {
      order.moves.push_back(best_.at(bound).move);
    }
    return order;
  }

 private:
  struct Choice {
    double cost;
    Move move;
  };

  double cost_from(Variables bound) {
    if (bound == binding_.all) return 0;
    if (const auto known = best_.find(bound); known != best_.end()) return known->second.cost;
    std::vector<Choice> choices;
    for (const Move& move : moves_from(bound)) choices.push_back({cost_of(bound, move), move});
    const auto outlook = [&](const Choice& choice) {
      return choice.cost + kFlushCost * estimates_.matches(binding_.after(bound, choice.move));
    };
    std::ranges::stable_sort(choices, {}, outlook);
    std::optional<Choice> best;
    for (Choice choice : choices) {
      if (best && (choice.cost >= best->cost || best_.size() >= most_states_)) continue;
      choice.cost += cost_from(binding_.after(bound, choice.move));
      if (!best || choice.cost < best->cost) best = choice;
    }
    return (best_[bound] = *best).cost;
  }

  std::vector<Move> moves_from(Variables bound) const {
    if (first_ && bound == rule_.constants) return {*first_};
    std::vector<Move> moves;
    std::vector<Move> unconnected;
    Variables awaited = 0;
    Variables narrowed = 0;
    for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
      const Variables lacking = binding_.atoms[atom] & ~bound;
      if (rule_.atoms[atom].negated) continue;
      if (std::has_single_bit(lacking)) {
        awaited |= lacking;
        continue;
      }
      const bool is_connected = (binding_.atoms[atom] & bound & ~rule_.constants) != 0;
      if (is_connected) narrowed |= lacking;
      for_each_variable(lacking, [&](Variable variable) {
        (is_connected ? moves : unconnected).push_back({Move::Form::scan, variable, atom});
      });
    }
    for_each_variable(awaited, [&](Variable variable) { moves.push_back({Move::Form::intersect, variable}); });
    for_each_variable(awaited & narrowed, [&](Variable variable) { moves.push_back({Move::Form::narrow, variable}); });
    if (moves.empty() || bound == binding_.with_calls(rule_.constants)) {
      moves.insert(moves.end(), unconnected.begin(), unconnected.end());
    }
    return moves;
  }

  double cost_of(Variables bound, const Move& move) {
    const Variables next = binding_.after(bound, move);
    const double rows = estimates_.matches(bound);
    double cost = rows * kLoopCost;
    double visited = 0;
    if (move.form == Move::Form::scan) {
      visited = rows * estimates_.distinct(move.atom, next) / estimates_.distinct(move.atom, bound);
      cost +=
          rows * kProbeCost + estimates_.grouping_cost(move.atom, binding_.layout_of(move.atom, next, move.variable));
    } else {
      double smallest = std::numeric_limits<double>::max();
      double operands = 0;
      for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
        if (binding_.narrows_by(bound, move, atom)) {
          cost += rows * kProbeCost + estimates_.grouping_cost(atom, binding_.layout_of(atom, bound, move.variable));
        } else if ((binding_.atoms[atom] & ~bound) != variable_bit(move.variable)) {
          continue;
        }
        ++operands;
        if (!rule_.atoms[atom].negated) smallest = std::min(smallest, estimates_.fanout(atom, bound, move.variable));
      }
      const double pass = rows * estimates_.set_cost(move.variable, smallest);
      if (binding_.emits_set(bound, move)) return cost + pass * (2 * operands - 1);
      cost += 2 * pass * (operands - 1);
      visited = operands == 1 ? rows * smallest : estimates_.matches(next);
    }
    return cost + visited * kStepCost + cost_of_following(bound, next, move, visited);
  }

  /// Of the probes, tests and conclusions that a move makes ready.
  double cost_of_following(Variables bound, Variables next, const Move& move, double visited) {
    double cost = 0;
    for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
      const int lacked = std::popcount(binding_.atoms[atom] & ~bound);
      if (lacked < 2 || std::popcount(binding_.atoms[atom] & ~next) > 1) continue;
      if (move.form == Move::Form::scan && move.atom == atom) continue;
      cost += visited * kProbeCost + estimates_.grouping_cost(atom, binding_.probe_layout(atom, next));
    }
    const double rows = estimates_.matches(next);
    for (const Test& test : rule_.tests) {
      if (includes(bound, test.needs) || !includes(next, test.needs)) continue;
      cost += rows * (test.form == Test::Form::call ? kCallCost : kStepCost);
    }
    if (next == binding_.all) cost += rows * kLoopCost;
    if (includes(bound, binding_.head_key) || !includes(next, binding_.head_key)) return cost;
    const double conclusions = estimates_.matches(binding_.all);
    const double flushes = std::min(rows, conclusions);
    return cost + flushes * (kFlushCost + 6 * estimates_.set_cost(binding_.member, conclusions / (flushes + 1e-9)));
  }

  const Rule& rule_;
  Binding binding_;
  unsigned member_;
  Estimates& estimates_;
  std::size_t most_states_;
  std::optional<Move> first_;
  boost::unordered_flat_map<Variables, Choice> best_;
};

}  // namespace

std::optional<JoinOrder> choose_order_to_chase(const Rule& rule, std::size_t delta, Estimates& estimates) {
  constexpr std::size_t kStates = 64;
  const std::vector<Variable>& read = rule.atoms[delta].columns;
  const std::vector<Variable>& concluded = rule.head.columns;
  const auto [own, other] = std::ranges::mismatch(read, concluded);
  if (own == read.end() || !std::equal(own + 1, read.end(), other + 1) || rule.has_calls()) return std::nullopt;
  const Variables key = rule.atoms[delta].variables() & ~variable_bit(*own);
  const bool is_open = *own != kIgnored && !includes(rule.constants | key, variable_bit(*own)) &&
                       !includes(rule.constants | key, variable_bit(*other));
  if (!is_open || includes(rule.constants, key)) return std::nullopt;
  const auto member = static_cast<unsigned>(own - read.begin());
  return OrderSearch(rule, member, estimates, kStates).run(Move{Move::Form::scan, *own, delta});
}

JoinOrder choose_order(const Rule& rule, Estimates& estimates) {
  constexpr double kCostWorthAState = 40'000;
  constexpr double kMostStates = 2000;
  const auto width = static_cast<unsigned>(rule.head.columns.size());
  const auto best_within = [&](std::size_t most_states) {
    std::optional<JoinOrder> best;
    for (unsigned member = width; member-- > 0;) {
      const bool is_constant = includes(rule.constants, variable_bit(rule.head.columns[member]));
      if (is_constant && (member != 0 || best)) continue;
      JoinOrder order = OrderSearch(rule, member, estimates, most_states).run();
      if (!best || order.cost < best->cost) best = std::move(order);
    }
    return *best;
  };
  constexpr std::size_t kFewStates = 8;
  JoinOrder first = best_within(kFewStates);
  const auto states = static_cast<std::size_t>(std::min(first.cost / kCostWorthAState / width, kMostStates));
  return states > kFewStates && rule.frame.size() > 3 ? best_within(states) : first;
}

}  // namespace jertl::engine::bulk
