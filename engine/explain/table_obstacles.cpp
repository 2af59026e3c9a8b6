// Puts the blame on a decision table, where another of its rows would have let a match succeed.
#include <algorithm>

#include "engine/explain/obstacles.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::explain {
namespace {

bool shares_slots(const std::vector<Slot>& some, const std::set<Slot>& others) {
  return std::ranges::any_of(some, [&](Slot slot) { return others.contains(slot); });
}

}  // namespace

// What the conditions bind before the first call of a table stays as it is in `match`, and the rest is matched anew.
bool Obstacles::blame_tables(const lang::Conditions& conditions, const lang::Expression* result, const Demand& demand,
                             const Bindings& match, const std::function<bool(Value)>& fits,
                             std::vector<Obstacle>& causes) {
  Bindings known = demand.known;
  std::set<Slot> earlier;
  std::set<Slot> decided;  // the variables that follow from a table
  bool is_to_blame = false;
  for (const lang::Condition& condition : conditions) {
    const std::vector<Slot> slots = lang::slots_of(condition);
    is_to_blame = decisions_.calls_table(condition) || shares_slots(slots, decided);
    for (const Slot slot : slots) {
      if (earlier.contains(slot)) continue;
      (is_to_blame ? decided : earlier).insert(slot);
      if (!is_to_blame) known[lang::index_of(slot)] = match[lang::index_of(slot)];
    }
  }
  if (result == nullptr && !is_to_blame) return false;
  const std::vector<TableCall> calls = decisions_.calls_in(conditions, result, match);
  if (calls.empty()) return false;
  Inquiry inquiry(program_, with_wishes(conditions, conditions.size(), demand), known, result);
  const auto falls_short = [&] {
    if (result == nullptr) return false;
    const Value value = inquiry.result();
    return value.is_none() || !fits(value);
  };
  return decisions_.explain(
      calls, [&] { return !inquiry.for_each(known, falls_short); }, causes);
}

void Obstacles::NearMatches::offer(const Distance& distance, const Inquiry& inquiry) {
  constexpr std::size_t kMostKept = 16;
  std::string places;
  for (const std::string& difference : distance.differences) places += difference.substr(0, difference.find(' '));
  const auto known = by_places.find(places);
  if (known != by_places.end() ? distance.weight < known->second.first : by_places.size() < kMostKept) {
    by_places[places] = {distance.weight, inquiry.bindings()};
  }
}

// The nearest conclusion may be another order's, with the right fee. No row mends that, so the others get their turn.
void Obstacles::blame_tables(const Maker& maker, const Demand& demand, const NearMatches& matches,
                             const std::function<bool(Value)>& fits, std::vector<Obstacle>& causes) {
  std::multimap<decltype(Distance::weight), const Bindings*> ranked;
  for (const auto& [places, match] : matches.by_places) ranked.emplace(match.first, &match.second);
  for (const auto& [weight, match] : ranked) {
    std::vector<Obstacle> found;
    const bool helped = blame_tables(maker.rule->conditions, maker.filling, demand, *match, fits, found);
    if (helped || match == ranked.begin()->second) causes = std::move(found);
    if (helped) return;
  }
}

}  // namespace jertl::engine::explain
