// How the given facts change, and which of them stay the same fact.
#include <algorithm>

#include "tests/model/naive/derivation.hpp"
#include "tests/model/naive/evaluator.hpp"
#include "tests/model/naive/overlay.hpp"

namespace jertl::naive {

Fact Evaluator::fact_of(const std::string& kind, const Json& value, const std::optional<Json>& key) const {
  const std::optional<Json> declared = declared_key(*module_, kind, value);
  return {value, declared ? declared : key, true};
}

/// A fact that comes with an id keeps it, unless it becomes one that is there.
void Evaluator::give(const std::string& kind, Fact fact) {
  Kind& facts = given_[kind];
  if (!facts.empty() && facts.begin()->second.key.has_value() != fact.key.has_value()) {
    throw Failure("a kind's facts all have keys or all have none");
  }
  const auto find_in = [&](const Kind& among) {
    return among.contains(fact.identity()) ? &among.at(fact.identity()) : nullptr;
  };
  const Fact* const seen = find_in(memory_[kind]);
  const Fact* const there = seen != nullptr && !seen->given && find_in(facts) == nullptr ? seen : find_in(facts);

  if (there != nullptr && fact.id != 0 && fact.id != there->id) became_[fact.id] = there->id;
  if (there != nullptr) fact.id = there->id;
  if (fact.id == 0) fact.id = seen != nullptr ? seen->id : ++clock_;
  fact.recency = there != nullptr && same(there->value, fact.value) ? there->recency : ++clock_;
  facts[fact.identity()] = fact;
}

void Evaluator::act(const lang::Action& action, Matching& matching) {
  if (!action.key && !action.variable) {
    if (action.added) return add(action.kind, matching.evaluate(*action.added));
    std::erase_if(given_[action.kind],
                  [&](const auto& entry) { return matching.matches(*action.removed, entry.second.value); });
    return;
  }
  const Target target = target_of(action, matching);
  Kind& facts = given_[target.kind];
  if (!facts.contains(target.identity)) {
    const auto seen = memory_[target.kind].find(target.identity);
    if (!action.added || (seen != memory_[target.kind].end() && !seen->second.given))
      throw Failure("no such given fact");
    return add(target.kind, with_overlay(first_value(target), *action.added, matching), target.key);
  }
  const Json old = facts.at(target.identity).value;
  if (action.added) return change(target, with_overlay(old, *action.added, matching));
  if (!std::holds_alternative<lang::Wildcard>(action.removed->node)) {
    return change(target, without_overlay(old, *action.removed, matching));
  }
  facts.erase(target.identity);
}

Evaluator::Target Evaluator::target_of(const lang::Action& action, Matching& matching) const {
  const Json key = action.key ? matching.evaluate(*action.key) : Json();
  if (!action.kind.empty() && action.key) return {action.kind, key, key};
  std::size_t id = 0;
  if (action.variable) {
    id = std::ranges::find(matching.state.premises, action.variable, &Premise::name)->id;
    while (became_.contains(id)) id = became_.at(id);
  }
  std::vector<Target> found;
  for (const auto& [kind, facts] : given_) {
    for (const auto& [identity, fact] : facts) {
      if (action.variable ? fact.id == id : fact.key && same(*fact.key, key))
        found.push_back({kind, identity, fact.key});
    }
  }
  if (found.size() != 1) throw Failure("the target is not one given fact");
  return found.front();
}

Json Evaluator::first_value(const Target& target) const {
  if (!declares_key(target.kind)) return {};
  const std::vector<std::string>& fields = declaration_of(*module_, target.kind)->key_fields;
  if (fields.size() > 1 && (!target.identity.is_array() || target.identity.get_array().size() != fields.size())) {
    throw Failure("the key does not fit the key fields");
  }
  boost::json::object value;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    value[fields[index]] = fields.size() == 1 ? target.identity : target.identity.at(index);
  }
  return value;
}

void Evaluator::change(const Target& target, const Json& value) {
  Fact fact = fact_of(target.kind, value, target.key);
  fact.id = given_[target.kind].at(target.identity).id;
  if (!same(fact.identity(), target.identity)) {
    given_[target.kind].erase(target.identity);
    // The fact has moved on with its id, so one that turns up in its old place is another.
    const auto seen = memory_[target.kind].find(target.identity);
    if (seen != memory_[target.kind].end()) seen->second.id = ++clock_;
  }
  give(target.kind, fact);
}

}  // namespace jertl::naive
