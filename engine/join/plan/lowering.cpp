#include "engine/join/plan/lowering.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using Form = Goal::Form;

bool can_meet_error(const lang::Pattern& pattern) {
  bool found = false;
  lang::walk(pattern, {.pattern = [&](const lang::Pattern& part) {
               found = found || std::holds_alternative<lang::GuardPattern>(part.node) ||
                       std::holds_alternative<lang::MatcherPattern>(part.node);
             }});
  return found;
}

/// Only variables, literals, `==`, `!=` and logic are sure to give a value.
bool can_meet_error(const lang::Expression& expression) {
  using enum lang::BinaryOperator;
  return std::visit(Overloaded{[](const lang::Literal&) { return false; }, [](const lang::Variable&) { return false; },
                               [](const lang::Focus&) { return false; },
                               [](const lang::Embedded& node) { return can_meet_error(*node.inner); },
                               [](const lang::Unary& node) {
                                 return node.op != lang::UnaryOperator::logical_not || can_meet_error(*node.operand);
                               },
                               [](const lang::Binary& node) {
                                 const bool safe = node.op == equal || node.op == not_equal || node.op == logical_and ||
                                                   node.op == logical_or || node.op == coalesce;
                                 return !safe || can_meet_error(*node.left) || can_meet_error(*node.right);
                               },
                               [](const auto&) { return true; }},
                    expression.node);
}

/// Whether a variable stands on only some sides of a `|`, as in `x | null`. Such a pattern cannot bind it.
bool has_uneven_choice(const lang::Pattern& pattern) {
  bool found = false;
  lang::walk(pattern, {.pattern = [&](const lang::Pattern& part) {
               const auto* either = std::get_if<lang::Alternatives>(&part.node);
               if (either == nullptr) return;
               const std::vector<Slot> all = lang::slots_of(part);
               for (const lang::Pattern& side : either->choices) found = found || lang::slots_of(side) != all;
             }});
  return found;
}

bool has_inner_splat(const lang::Pattern& pattern) {
  bool found = false;
  lang::walk(pattern, {.pattern = [&](const lang::Pattern& part) {
               const auto* array = std::get_if<lang::ArrayPattern>(&part.node);
               for (std::size_t at = 0; array != nullptr && at + 1 < array->elements.size(); ++at) {
                 found = found || std::holds_alternative<lang::Splat>(array->elements[at].node);
               }
             }});
  return found;
}

class Lowering {
 public:
  Lowering(Schema& schema, Body& body, bool wants_places) : schema_(schema), body_(body), wants_places_(wants_places) {}

  /// Where a scope stands: what is bound there, what `@` is, and whether its matches are the body's own.
  struct Place {
    std::vector<Slot> bound;
    std::optional<Slot> focus;
    bool top = false;
  };

  Scope lower_scope(const lang::Conditions& conditions, Place& place) {
    Scope scope;
    scope.reserve(conditions.size());
    for (const lang::Condition& condition : conditions) {
      Scope goals;
      std::visit([&](const auto& node) { add(node, place, goals); }, condition.node);
      for (Goal& goal : goals) {
        goal.span = condition.span;
        finish(goal, place);
        scope.push_back(std::move(goal));
      }
    }
    return scope;
  }

  /// Lowers each outermost `collect` of `node` that reads facts.
  template <class Node>
  void lower_collects(const Node& node, const Place& around) {
    lang::walk(node, {.expression = [&](const lang::Expression& part) {
                 const auto* collect = std::get_if<lang::Collect>(&part.node);
                 if (collect == nullptr || body_.collection_of(part) != nullptr || !lang::reads_facts(part)) return;
                 lower_collect(*collect, part, slots_before(node, part, around));
               }});
  }

 private:
  /// An inline function or a pattern may bind slots of its own on the way to a `collect` inside it.
  template <class Node>
  static std::vector<Slot> slots_before(const Node& node, const lang::Expression& collect, const Place& around) {
    std::vector<Slot> bound = around.bound;
    bool reached = false;
    lang::walk(node, {.expression = [&](const lang::Expression& part) { reached = reached || &part == &collect; },
                      .slot =
                          [&](Slot slot, Span) {
                            if (!reached) bound.push_back(slot);
                          }});
    return bound;
  }

  void lower_collect(const lang::Collect& collect, const lang::Expression& whole, std::vector<Slot> bound) {
    Collection& collection = body_.collections[collect.conditions.get()];
    collection.focus = body_.new_slot();
    collection.needs = among(lang::slots_of(whole), bound);
    Place place{std::move(bound), collection.focus};
    place.bound.push_back(collection.focus);
    collection.scope = lower_scope(*collect.conditions, place);
    lower_collects(*collect.element, place);
    if (mentions_focus(*collect.element) || needs_slot(collection.scope, collection.focus)) {
      collection.needs.push_back(collection.focus);
    }
  }

  static bool needs_slot(const Scope& scope, Slot slot) {
    return std::ranges::any_of(scope, [&](const Goal& goal) { return std::ranges::count(goal.needs, slot) > 0; });
  }

  static bool mentions_focus(const lang::Expression& expression) {
    bool found = false;
    lang::walk(expression, {.expression = [&](const lang::Expression& part) {
                 found = found || std::holds_alternative<lang::Focus>(part.node);
               }});
    return found;
  }

  static std::vector<Slot> among(std::vector<Slot> slots, const std::vector<Slot>& bound) {
    std::erase_if(slots, [&](Slot slot) { return std::ranges::find(bound, slot) == bound.end(); });
    return slots;
  }

  void add(const lang::FactCondition& condition, const Place& /*place*/, Scope& goals) {
    goals.push_back(
        {.form = Form::fact, .relation = condition.kind.empty() ? nullptr : &schema_.relation(condition.kind)});
    if (condition.key) goals.front().key = std::make_shared<lang::Pattern>(*condition.key);
    lang::Pattern structure = lift_guards(condition.pattern, goals);
    goals.front().pattern = std::make_shared<lang::Pattern>(std::move(structure));
  }

  void add(const lang::MatchCondition& condition, const Place& /*place*/, Scope& goals) {
    goals.push_back({.form = Form::match, .target = condition.target});
    lang::Pattern structure = lift_guards(condition.pattern, goals);
    goals.front().pattern = std::make_shared<lang::Pattern>(std::move(structure));
  }

  static void add(const lang::GuardCondition& condition, const Place& place, Scope& goals) {
    goals.push_back({.form = Form::test, .expression = condition.test, .focus = place.focus});
  }

  static void add(const lang::Assignment& condition, const Place& place, Scope& goals) {
    goals.push_back(
        {.form = Form::assign, .target = condition.target, .expression = condition.value, .focus = place.focus});
  }

  void add(const lang::Existence& condition, const Place& place, Scope& goals) {
    Place inside{place.bound, place.focus};
    goals.push_back({.form = condition.negated ? Form::absent : Form::exists});
    goals.back().inner.push_back(lower_scope(condition.inner, inside));
  }

  void add(const lang::Disjunction& condition, const Place& place, Scope& goals) {
    Goal choice{.form = Form::choice};
    for (const lang::Conditions& branch : condition.branches) {
      Place inside = place;
      choice.inner.push_back(lower_scope(branch, inside));
      choice.binds = choice.inner.size() == 1 ? inside.bound : among(choice.binds, inside.bound);
    }
    std::erase_if(choice.binds, [&](Slot slot) { return std::ranges::count(place.bound, slot) > 0; });
    goals.push_back(std::move(choice));
  }

  /// The pattern with a variable in place of each part that may meet an error, or needs a variable bound. Those parts
  /// become goals of their own.
  lang::Pattern lift_guards(const lang::Pattern& pattern, Scope& goals, std::optional<Slot> name = {}) {
    const auto lift_each = [&](const std::vector<lang::Pattern>& parts) {
      std::vector<lang::Pattern> lifted;
      lifted.reserve(parts.size());
      for (const lang::Pattern& part : parts) lifted.push_back(lift_guards(part, goals));
      return lifted;
    };
    if (const auto* array = std::get_if<lang::ArrayPattern>(&pattern.node)) {
      return {lang::ArrayPattern{lift_each(array->elements)}, pattern.span};
    }
    if (const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
      return {lang::ObjectPattern{object->keys, lift_each(object->values), object->rest}, pattern.span};
    }
    if (const auto* named = std::get_if<lang::NamedPattern>(&pattern.node)) {
      lang::Pattern inner = lift_guards(*named->inner, goals, named->slot);
      if (std::holds_alternative<lang::Wildcard>(inner.node)) return {lang::Variable{named->slot}, pattern.span};
      return {lang::NamedPattern{named->slot, std::make_shared<lang::Pattern>(std::move(inner))}, pattern.span};
    }
    if (!can_meet_error(pattern) && !has_uneven_choice(pattern)) return pattern;

    const Slot holder = name ? *name : body_.new_slot();
    if (const auto* guard = std::get_if<lang::GuardPattern>(&pattern.node)) {
      goals.push_back({.form = Form::test, .expression = guard->test, .focus = holder});
    } else {
      goals.push_back({.form = Form::match, .pattern = std::make_shared<lang::Pattern>(pattern), .target = holder});
    }
    if (name) return {lang::Wildcard{}, pattern.span};
    return {lang::Variable{holder}, pattern.span};
  }

  /// Works out what the goal needs and binds, and moves `place` past it.
  void finish(Goal& goal, Place& place) {
    if (goal.pattern) finish_pattern(goal, place);
    if (goal.expression) {
      goal.needs = among(lang::slots_of(*goal.expression), place.bound);
      if (goal.focus && !mentions_focus(*goal.expression)) goal.focus.reset();
      if (goal.focus) goal.needs.push_back(*goal.focus);
      if (goal.form == Form::assign) goal.binds = {goal.target};
      goal.fallible = can_meet_error(*goal.expression);
      if (goal.fallible) lower_collects(*goal.expression, place);
    }
    for (const Scope& scope : goal.inner) {
      for (const Goal& part : scope) {
        for (const auto* slots : {&part.needs, &part.binds}) {
          for (const Slot slot : among(*slots, place.bound)) goal.needs.push_back(slot);
        }
        goal.fallible = goal.fallible || part.fallible;
      }
    }
    place.bound.insert(place.bound.end(), goal.binds.begin(), goal.binds.end());
  }

  void finish_pattern(Goal& goal, const Place& place) {
    goal.fallible = goal.form == Form::match && can_meet_error(*goal.pattern);
    goal.binds = goal.fallible ? structural_slots(*goal.pattern) : lang::slots_of(*goal.pattern);
    if (goal.fallible || has_uneven_choice(*goal.pattern))
      goal.needs = among(lang::slots_of(*goal.pattern), place.bound);
    if (goal.fallible) lower_collects(*goal.pattern, place);
    if (goal.form == Form::match) goal.needs.push_back(goal.target);
    if (const auto* key = goal.key ? std::get_if<lang::Variable>(&goal.key->node) : nullptr) {
      goal.binds.push_back(key->slot);
    }
    if (wants_places_ && place.top && has_inner_splat(*goal.pattern)) {
      goal.places = body_.places.emplace_back(body_.new_slot());
    }
  }

  /// The slots that a pattern binds, without the locals of its guards.
  static std::vector<Slot> structural_slots(const lang::Pattern& pattern) {
    std::vector<Slot> slots;
    const auto add_all = [&](const std::vector<lang::Pattern>& parts) {
      for (const lang::Pattern& part : parts) std::ranges::copy(structural_slots(part), std::back_inserter(slots));
    };
    std::visit(Overloaded{[&](const lang::Variable& node) { slots.push_back(node.slot); },
                          [&](const lang::Splat& node) {
                            if (node.slot) slots.push_back(*node.slot);
                          },
                          [&](const lang::ArrayPattern& node) { add_all(node.elements); },
                          [&](const lang::Alternatives& node) { add_all(node.choices); },
                          [&](const lang::ObjectPattern& node) {
                            add_all(node.values);
                            if (node.rest) slots.push_back(*node.rest);
                          },
                          [&](const lang::NamedPattern& node) {
                            slots = structural_slots(*node.inner);
                            slots.push_back(node.slot);
                          },
                          [](const auto&) {}},
               pattern.node);
    return slots;
  }

  Schema& schema_;
  Body& body_;
  bool wants_places_;
};

}  // namespace

void lower(const Body::Written& written, Schema& schema, Body& body) {
  Lowering lowering(schema, body, written.wants_places);
  Lowering::Place place{.top = true};
  for (std::uint32_t slot = 0; slot < written.supplied.size(); ++slot) {
    if (written.supplied[slot]) place.bound.push_back(Slot{slot});
  }
  body.scope = lowering.lower_scope(written.conditions, place);
  for (const lang::Expression* result : written.results) lowering.lower_collects(*result, place);
  for (const lang::Conclusion* action : written.actions) lowering.lower_collects(*action, place);
  std::ranges::sort(place.bound);
  place.bound.erase(std::unique(place.bound.begin(), place.bound.end()), place.bound.end());
  body.bound_at_end = std::move(place.bound);
}

}  // namespace jertl::engine
