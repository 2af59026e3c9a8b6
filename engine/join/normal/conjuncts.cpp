#include "engine/join/normal/conjuncts.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using lang::BinaryOperator;

/// Null stands for "true".
Formula both(Formula left, Formula right) {
  if (!left || !right) return left ? left : right;
  return binary_formula(BinaryOperator::logical_and, std::move(left), std::move(right));
}

Formula either_of(const std::vector<Formula>& sides) {
  constexpr std::size_t kMostSides = 64;
  if (sides.size() > kMostSides || std::ranges::count(sides, nullptr) > 0) return nullptr;
  Formula any;
  for (const Formula& side : sides) any = any ? binary_formula(BinaryOperator::logical_or, any, side) : side;
  return any;
}

/// What must be true of `subject` for `pattern` to match it.
Formula implied_by(const lang::Pattern& pattern, const Formula& subject) {
  const auto equal_to = [&](const auto& node) {
    return binary_formula(BinaryOperator::equal, subject, formula_of(node, pattern.span));
  };
  return std::visit(Overloaded{[&](const lang::Literal& node) { return equal_to(node); },
                               [&](const lang::Variable& node) { return equal_to(node); },
                               [&](const lang::GuardPattern& node) { return substitute(node.test, subject, {}); },
                               [&](const lang::NamedPattern& node) { return implied_by(*node.inner, subject); },
                               [&](const lang::ObjectPattern& node) {
                                 Formula all;
                                 for (std::size_t at = 0; at < std::min<std::size_t>(node.keys.size(), 16); ++at) {
                                   const Formula field = formula_of(lang::Member{subject, node.keys[at]}, pattern.span);
                                   all = both(all, implied_by(node.values[at], field));
                                 }
                                 return all;
                               },
                               [&](const lang::Alternatives& node) {
                                 std::vector<Formula> sides;
                                 sides.reserve(node.choices.size());
                                 for (const lang::Pattern& side : node.choices)
                                   sides.push_back(implied_by(side, subject));
                                 return either_of(sides);
                               },
                               [](const auto&) { return Formula(); }},
                    pattern.node);
}

/// Whether every part of it is worked out whenever it is true.
bool skips_nothing(const lang::Expression& expression) {
  bool skips = false;
  lang::walk(expression, {.expression = [&](const lang::Expression& part) {
               const auto* binary = std::get_if<lang::Binary>(&part.node);
               skips = skips || std::holds_alternative<lang::Choice>(part.node) ||
                       std::holds_alternative<lang::Unary>(part.node) ||
                       (binary != nullptr &&
                        (binary->op == BinaryOperator::logical_or || binary->op == BinaryOperator::coalesce));
             }});
  return !skips;
}

/// The guards of a matcher whose pattern only names its arguments, with the arguments put in. Else null.
Formula inlined(const Formula& formula, const lang::Module& module) {
  const auto* call = std::get_if<lang::Call>(&formula->node);
  if (call == nullptr || call->function.callee != lang::Callee::declared || !is_tame(*formula, module)) return nullptr;
  const lang::Function& function = module.functions[call->function.function];
  if (!function.is_matcher || function.clauses.size() != 1) return nullptr;
  const lang::Pattern& pattern = function.clauses.front().pattern;
  const auto* array = call->arguments.size() > 1 ? std::get_if<lang::ArrayPattern>(&pattern.node) : nullptr;
  const std::span parameters = array != nullptr ? std::span(array->elements) : std::span(&pattern, 1);
  if (parameters.size() != call->arguments.size()) return nullptr;

  Definitions arguments;
  Formula guards;
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    const auto* named = std::get_if<lang::NamedPattern>(&parameters[at].node);
    const auto* variable = std::get_if<lang::Variable>(&parameters[at].node);
    const auto* guard = named != nullptr ? std::get_if<lang::GuardPattern>(&named->inner->node) : nullptr;
    if (variable == nullptr && guard == nullptr) return nullptr;
    const Slot slot = variable != nullptr ? variable->slot : named->slot;
    if (!arguments.emplace(slot, part_of(formula, call->arguments[at])).second) return nullptr;
    if (guard == nullptr) continue;
    const Formula test = substitute(guard->test, formula_of(lang::Variable{slot}, formula->span), {});
    if (!test) return nullptr;
    guards = both(guards, test);
  }
  if (!guards) return nullptr;
  // None of the matcher's own slots may be left, and an error in an argument must still be met.
  Definitions blanks;
  const std::vector<Slot> used = lang::slots_of(*guards);
  for (const auto& [slot, argument] : arguments) {
    blanks[slot] = formula_of(lang::Literal{nullptr}, formula->span);
    const bool may_fail = !std::holds_alternative<lang::Variable>(argument->node) &&
                          !std::holds_alternative<lang::Literal>(argument->node);
    if (may_fail && (std::ranges::count(used, slot) == 0 || !skips_nothing(*guards))) return nullptr;
  }
  return lang::slots_of(*substitute(guards, nullptr, blanks)).empty() ? substitute(guards, nullptr, arguments)
                                                                      : nullptr;
}

class ConjunctFinder {
 public:
  explicit ConjunctFinder(Body& body) : body_(body), binders_(body.frame.size()) {}

  void count_binders(const Scope& scope) {
    for (const Goal& goal : scope) {
      for (const Slot slot : goal.binds) ++binders_[lang::index_of(slot)];
      for (const auto* slots : {&goal.needs, &goal.binds}) {
        for (const Slot slot : *slots) body_.variables[lang::index_of(slot)] = true;
      }
      for (const Scope& inner : goal.inner) count_binders(inner);
    }
  }

  void visit(Scope& scope) {
    for (Goal& goal : scope) {
      for (Scope& inner : goal.inner) {
        visit(inner);
        goal.tame = goal.tame && std::ranges::all_of(inner, &Goal::tame);
      }
      if (goal.fallible && goal.expression) goal.tame = is_tame(*goal.expression, body_.module);
      if (goal.fallible && goal.pattern) goal.tame = is_tame(*goal.pattern, body_.module);
      switch (goal.form) {
        case Goal::Form::test: add_test(goal); break;
        case Goal::Form::assign: add_assignment(goal); break;
        case Goal::Form::match: add_match(goal); break;
        case Goal::Form::choice: add_choice(goal); break;
        default: break;
      }
    }
  }

 private:
  static Formula closed(const Formula& expression, const Goal& goal) {
    return substitute(expression, goal.focus ? formula_of(lang::Variable{*goal.focus}, goal.span) : nullptr, {});
  }

  void add(const Formula& formula, Goal& goal) const {
    if (!formula) return;
    for (const Formula& operand : operands_of(formula, BinaryOperator::logical_and)) {
      if (const Formula guards = inlined(operand, body_.module)) {
        add(guards, goal);
        continue;
      }
      goal.conjuncts.push_back(conjunct_of(expanded(operand), body_));
      goal.conjuncts.back().written = operand;
    }
  }

  Formula expanded(const Formula& formula) const {
    const auto is_defined = [this](Slot slot) { return definitions_.contains(slot); };
    const bool has_any = !definitions_.empty() && std::ranges::any_of(lang::slots_of(*formula), is_defined);
    return has_any ? substitute(formula, nullptr, definitions_) : formula;
  }

  void add_test(Goal& goal) const {
    for (const Formula& operand : operands_of(goal.expression, BinaryOperator::logical_and)) {
      if (const Formula formula = closed(operand, goal)) {
        add(formula, goal);
      } else {
        goal.conjuncts.push_back({.needs = goal.needs});
      }
    }
  }

  /// A variable that a pattern joins on is an equation. Any other is just a name for its value.
  void add_assignment(Goal& goal) {
    constexpr std::size_t kMostParts = 32;
    const Formula written = goal.tame ? closed(goal.expression, goal) : nullptr;
    if (!written) return;
    if (binders_[lang::index_of(goal.target)] > 1) {
      return add(binary_formula(BinaryOperator::equal, formula_of(lang::Variable{goal.target}, goal.span), written),
                 goal);
    }
    const Formula value = expanded(written);
    std::size_t parts = 0;
    lang::walk(*value, {.expression = [&](const lang::Expression&) { ++parts; }});
    if (parts <= kMostParts) definitions_[goal.target] = value;
  }

  void add_match(Goal& goal) const {
    if (!std::holds_alternative<lang::Alternatives>(goal.pattern->node)) return;
    add(implied_by(*goal.pattern, formula_of(lang::Variable{goal.target}, goal.span)), goal);
  }

  void add_choice(Goal& goal) const {
    std::vector<Formula> sides;
    for (const Scope& branch : goal.inner) {
      Formula& all = sides.emplace_back();
      for (const Goal& part : branch) {
        for (const Conjunct& conjunct : part.conjuncts) all = both(all, conjunct.formula);
      }
    }
    add(either_of(sides), goal);
  }

  Body& body_;
  std::vector<std::size_t> binders_;
  Definitions definitions_;
};

}  // namespace

void find_conjuncts(Body& body) {
  body.variables = bound_from(body.bound_at_end, body.frame.size());
  ConjunctFinder finder(body);
  finder.count_binders(body.scope);
  for (const auto& [conditions, collection] : body.collections) {
    finder.count_binders(collection.scope);
    for (const Slot slot : collection.needs) body.variables[lang::index_of(slot)] = true;
  }
  finder.visit(body.scope);
  for (auto& [conditions, collection] : body.collections) finder.visit(collection.scope);
}

Conjunct conjunct_of(const Formula& formula, const Body& body) {
  return {formula, formula, needs_of(*formula, body), is_tame(*formula, body.module)};
}

std::vector<Slot> needs_of(const lang::Expression& formula, const Body& body) {
  std::vector<Slot> slots = lang::slots_of(formula);
  std::erase_if(slots, [&](Slot slot) { return !is_bound(body.variables, slot); });
  lang::walk(formula, {.expression = [&](const lang::Expression& part) {
               const Collection* collection = body.collection_of(part);
               if (collection == nullptr) return;
               for (const Slot slot : lang::slots_of(part)) {
                 if (std::ranges::count(collection->needs, slot) == 0) std::erase(slots, slot);
               }
             }});
  return slots;
}

}  // namespace jertl::engine
