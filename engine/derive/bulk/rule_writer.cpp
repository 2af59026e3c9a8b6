#include "engine/derive/bulk/rule_writer.hpp"

#include <algorithm>

#include "engine/derive/flat_template.hpp"
#include "engine/join/plan/planner.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using bulk::Test;
using bulk::Variable;
using bulk::variable_bit;

struct TooManyVariables {};

/// Runs an expression of the rule on the ids in a bulk join's frame.
struct Call {
  bool operator()(store::Id* ids) const {
    store::Domain& domain = context->memory.domain();
    for (const auto& [slot, variable] : inputs) frame[lang::index_of(slot)] = domain.value(ids[variable]);
    const Value value = (*evaluator)(frame, focus ? frame[lang::index_of(*focus)] : Value::none());
    if (value.is_none()) throw bulk::MetError();
    if (result == bulk::kIgnored) return context->pool.truthy(value);
    ids[result] = domain.add(value);
    return true;
  }

  Context* context;
  Frame frame;
  std::shared_ptr<const Evaluator> evaluator;
  std::optional<Slot> focus;
  Variable result;
  std::vector<std::pair<Slot, Variable>> inputs;
};

/// Writes the rule for one head. A slot that only one premise mentions is ignored there.
class RuleWriter {
 public:
  RuleWriter(Context& context, Production& production, const RelationalForm& form, const Head& head)
      : context_(context), body_(production.tracker.body()), form_(form), head_(head), mentions_(body_.frame.size()) {
    for (const RelationalForm::Premise& premise : form.premises) mention(premise.binds);
    for (const RelationalForm::Check& check : form.checks) {
      mention(check.goal->needs);
      mention(check.goal->binds);
    }
    mention(lang::slots_of(*head.written));
  }

  bulk::Rule write(Views& views, TuplesOf tuples_of) && {
    auto check = form_.checks.begin();
    for (std::size_t written = 0; written <= form_.premises.size(); ++written) {
      for (; check != form_.checks.end() && check->premises == written; ++check) add_check(*check->goal);
      if (written == form_.premises.size()) break;
      const RelationalForm::Premise& premise = form_.premises[written];
      bulk::Atom atom =
          premise.is_view() ? view_atom(premise, views) : tuple_atom(premise, tuples_of(*premise.relation));
      so_far_ |= atom.variables();
      rule_.atoms.push_back(std::move(atom));
    }
    rule_.head.relation = &tuples_of(*head_.relation);
    const FlatTemplate flat = *flat_template(*head_.written);
    for (const lang::Expression* column : flat.columns) {
      const std::optional<Variable> plain = operand(*column, {});
      rule_.head.columns.push_back(plain ? *plain : add_call(*column, {}, new_variable()));
    }
    return std::move(rule_);
  }

 private:
  void mention(std::vector<Slot> slots) {
    std::ranges::sort(slots);
    slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
    for (const Slot slot : slots) ++mentions_[lang::index_of(slot)];
  }
  bool is_needed(Slot slot) const { return mentions_[lang::index_of(slot)] > 1; }

  Variable new_variable() {
    if (rule_.frame.size() == bulk::kMostVariables) throw TooManyVariables();
    rule_.frame.push_back(0);
    return static_cast<Variable>(rule_.frame.size() - 1);
  }
  Variable variable_of(Slot slot) {
    if (!variables_.contains(slot)) variables_[slot] = new_variable();
    return variables_[slot];
  }
  Variable constant(Value value) {
    const Variable variable = new_variable();
    rule_.frame[variable] = context_.memory.domain().add(value);
    rule_.constants |= variable_bit(variable);
    return variable;
  }

  bulk::Atom view_atom(const RelationalForm::Premise& premise, Views& views) {
    // In the order in which they are written, so that like views are found to be so.
    std::vector<Slot> columns;
    const auto add_column = [&](Slot slot, Span) {
      const bool is_new = std::ranges::count(premise.binds, slot) > 0 && std::ranges::count(columns, slot) == 0;
      if (is_new && is_needed(slot)) columns.push_back(slot);
    };
    lang::walk(*premise.goals.front()->pattern, {.slot = add_column});
    for (const Slot slot : premise.binds) add_column(slot, {});
    if (columns.size() > store::kMostColumns) throw TooManyVariables();
    bulk::Atom atom{&views.add(body_, premise.goals, columns), {}, premise.negated};
    for (const Slot slot : columns) atom.columns.push_back(variable_of(slot));
    if (columns.empty()) atom.columns.push_back(constant(Value::null()));
    return atom;
  }

  bulk::Atom tuple_atom(const RelationalForm::Premise& premise, store::Tuples& tuples) {
    const auto slot_in = [](const lang::Pattern* column) {
      const auto* variable = column != nullptr ? std::get_if<lang::Variable>(&column->node) : nullptr;
      return variable != nullptr ? std::optional(variable->slot) : std::nullopt;
    };
    bulk::Atom atom{&tuples, {}, premise.negated};
    for (const lang::Pattern* column : premise.columns) {
      Variable variable = bulk::kIgnored;
      if (const std::optional<Slot> slot = slot_in(column)) {
        if (is_needed(*slot) || std::ranges::count(premise.columns, slot, slot_in) > 1) variable = variable_of(*slot);
        if (std::ranges::count(atom.columns, variable) > 0 && variable != bulk::kIgnored) variable = twin_of(variable);
      } else if (column != nullptr) {
        variable = constant(constant_of(context_.pool, std::get<lang::Literal>(column->node)));
      }
      atom.columns.push_back(variable);
    }
    if (atom.variables() == 0) atom.columns.front() = new_variable();
    return atom;
  }

  Variable twin_of(Variable variable) {
    const Variable twin = new_variable();
    rule_.tests.push_back({Test::Form::same, variable, twin, variable_bit(variable) | variable_bit(twin)});
    return twin;
  }

  /// Set for a variable, `@` or a literal.
  std::optional<Variable> operand(const lang::Expression& written, std::optional<Slot> focus) {
    const auto& node = without_brackets(written).node;
    if (const auto* variable = std::get_if<lang::Variable>(&node)) return variable_of(variable->slot);
    if (const auto* literal = std::get_if<lang::Literal>(&node)) return constant(constant_of(context_.pool, *literal));
    return focus && std::holds_alternative<lang::Focus>(node) ? std::optional(variable_of(*focus)) : std::nullopt;
  }

  void add_check(const Goal& goal) {
    if (goal.form == Goal::Form::assign) {
      add_call(*goal.expression, goal.focus, variable_of(goal.target));
    } else {
      add_guard(*goal.expression, goal.focus);
    }
  }

  void add_guard(const lang::Expression& guard, std::optional<Slot> focus) {
    using enum lang::BinaryOperator;
    const auto* binary = std::get_if<lang::Binary>(&without_brackets(guard).node);
    if (binary != nullptr && binary->op == logical_and) {
      add_guard(*binary->left, focus);
      add_guard(*binary->right, focus);
      return;
    }
    static const std::map<lang::BinaryOperator, Test::Form> kComparisons{{equal, Test::Form::equal},
                                                                         {not_equal, Test::Form::unequal},
                                                                         {less, Test::Form::less},
                                                                         {greater, Test::Form::less},
                                                                         {less_equal, Test::Form::less_or_equal},
                                                                         {greater_equal, Test::Form::less_or_equal}};
    const bool compares = binary != nullptr && kComparisons.contains(binary->op);
    std::optional<Variable> left = compares ? operand(*binary->left, focus) : std::nullopt;
    std::optional<Variable> right = left ? operand(*binary->right, focus) : std::nullopt;
    if (!right) {
      add_call(guard, focus, bulk::kIgnored);
      return;
    }
    if (binary->op == greater || binary->op == greater_equal) std::swap(left, right);
    rule_.tests.push_back({kComparisons.at(binary->op), *left, *right, variable_bit(*left) | variable_bit(*right)});
  }

  /// It waits for all that is written before it, which may be what keeps it from an error.
  Variable add_call(const lang::Expression& expression, std::optional<Slot> focus, Variable result) {
    Call call{&context_, body_.frame.data(), nullptr, focus, result};
    std::vector<Slot> slots = lang::slots_of(expression);
    if (focus) slots.push_back(*focus);
    std::erase_if(slots, [this](Slot slot) { return !variables_.contains(slot); });
    for (const Slot slot : slots) call.inputs.emplace_back(slot, variables_.at(slot));
    call.evaluator =
        std::make_shared<Evaluator>(expression, bound_from(slots, body_.frame.size()), site_of(context_, body_));
    rule_.tests.push_back({.needs = so_far_, .call = std::move(call), .binds = result});
    so_far_ |= variable_bit(result);
    return result;
  }

  Context& context_;
  Body& body_;
  const RelationalForm& form_;
  const Head& head_;
  std::vector<unsigned> mentions_;  // by slot
  std::map<Slot, Variable> variables_;
  bulk::Variables so_far_ = 0;
  bulk::Rule rule_;
};

}  // namespace

std::vector<bulk::Rule> write_rules(Context& context, Production& production, const RelationalForm& form, Views& views,
                                    TuplesOf tuples_of) {
  std::vector<bulk::Rule> rules;
  try {
    for (const Head& head : production.heads)
      rules.push_back(RuleWriter(context, production, form, head).write(views, tuples_of));
  } catch (const TooManyVariables&) {
    rules.clear();
  }
  return rules;
}

}  // namespace jertl::engine
