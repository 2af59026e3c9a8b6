#include "tests/model/naive/matching.hpp"

#include "lang/syntax/walk.hpp"

namespace jertl::naive {

void Matching::bind(std::optional<lang::Slot> slot, const Json& value, const Then& then) {
  if (!slot) return then();
  if (state.bindings.contains(*slot)) {
    if (same(state.bindings.at(*slot), value)) then();
    return;
  }
  state.bindings.emplace(*slot, value);
  then();
  state.bindings.erase(*slot);
}

void Matching::match(const lang::Pattern& pattern, const Json& value, const Then& then) {
  const auto& node = pattern.node;
  if (const auto* variable = std::get_if<lang::Variable>(&node)) {
    bind(variable->slot, value, then);
  } else if (const auto* literal = std::get_if<lang::Literal>(&node)) {
    if (same(literal_value(*literal), value)) then();
  } else if (const auto* array = std::get_if<lang::ArrayPattern>(&node)) {
    if (value.is_array()) match_array(*array, 0, value.get_array(), 0, then);
  } else if (const auto* object = std::get_if<lang::ObjectPattern>(&node)) {
    if (value.is_object()) match_object(*object, 0, value.get_object(), then);
  } else if (const auto* guard = std::get_if<lang::GuardPattern>(&node)) {
    if (truthy(attempt(*guard->test, value).value_or(false))) then();
  } else if (const auto* named = std::get_if<lang::NamedPattern>(&node)) {
    bind(named->slot, value, [&] { match(*named->inner, value, then); });
  } else if (const auto* alternatives = std::get_if<lang::Alternatives>(&node)) {
    for (const lang::Pattern& choice : alternatives->choices) match(choice, value, then);
  } else if (std::holds_alternative<lang::Wildcard>(node)) {
    then();
  } else {
    throw std::logic_error("the naive evaluator has no named matchers");
  }
}

bool Matching::matches(const lang::Pattern& pattern, const Json& value) {
  bool found = false;
  match(pattern, value, [&] { found = true; });
  return found;
}

void Matching::match_array(const lang::ArrayPattern& pattern, std::size_t next, const boost::json::array& array,
                           std::size_t index, const Then& then) {
  if (next == pattern.elements.size()) {
    if (index == array.size()) then();
    return;
  }
  state.places.push_back(index);
  if (const auto* splat = std::get_if<lang::Splat>(&pattern.elements[next].node)) {
    for (std::size_t end = index; end <= array.size(); ++end) {
      bind(splat->slot, boost::json::array(array.begin() + index, array.begin() + end),
           [&] { match_array(pattern, next + 1, array, end, then); });
    }
  } else if (index < array.size()) {
    match(pattern.elements[next], array[index], [&] { match_array(pattern, next + 1, array, index + 1, then); });
  }
  state.places.pop_back();
}

void Matching::match_object(const lang::ObjectPattern& pattern, std::size_t next, const boost::json::object& object,
                            const Then& then) {
  if (next < pattern.keys.size()) {
    const Json* const value = object.if_contains(pattern.keys[next]);
    if (value != nullptr) match(pattern.values[next], *value, [&] { match_object(pattern, next + 1, object, then); });
    return;
  }
  if (!pattern.rest) return then();
  boost::json::object rest = object;
  for (const std::string& key : pattern.keys) rest.erase(key);
  bind(pattern.rest, rest, then);
}

void Matching::solve(const lang::Conditions& conditions, const Then& then, std::size_t next) {
  if (next == conditions.size()) return then();
  solve(conditions[next], [&] { solve(conditions, then, next + 1); });
}

void Matching::solve(const lang::Condition& condition, const Then& then) {
  const auto& node = condition.node;
  if (const auto* facts = std::get_if<lang::FactCondition>(&node)) {
    match_facts(*facts, then);
  } else if (const auto* target = std::get_if<lang::MatchCondition>(&node)) {
    match(target->pattern, state.bindings.at(target->target), then);
  } else if (const auto* guard = std::get_if<lang::GuardCondition>(&node)) {
    if (truthy(attempt(*guard->test).value_or(false))) then();
  } else if (const auto* assignment = std::get_if<lang::Assignment>(&node)) {
    if (const std::optional<Json> value = attempt(*assignment->value)) bind(assignment->target, *value, then);
  } else if (const auto* existence = std::get_if<lang::Existence>(&node)) {
    bool found = false;
    solve(existence->inner, [&] { found = true; });
    if (found != existence->negated) then();
  } else {
    for (const lang::Conditions& branch : std::get<lang::Disjunction>(node).branches) solve(branch, then);
  }
}

void Matching::match_facts(const lang::FactCondition& condition, const Then& then) {
  std::optional<lang::Slot> name = lang::fact_variable(condition);
  if (name && state.bindings.contains(*name)) name.reset();
  for (const auto& [kind, facts] : memory_) {
    if (!condition.kind.empty() && kind != condition.kind) continue;
    for (const auto& entry : facts) {
      const Fact& fact = entry.second;
      state.premises.push_back({&kind, &fact, fact.id, name});
      if (!condition.key) {
        match(condition.pattern, fact.value, then);
      } else if (fact.key && (fact.given || !condition.kind.empty())) {
        match(*condition.key, *fact.key, [&] { match(condition.pattern, fact.value, then); });
      }
      state.premises.pop_back();
    }
  }
}

// It works on a copy, because a failure inside `collect` leaves its state half way.
std::optional<Json> Matching::attempt(const lang::Expression& expression, const Json& focus) {
  try {
    return Matching(memory_, {state.bindings}).evaluate(expression, focus);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

}  // namespace jertl::naive
