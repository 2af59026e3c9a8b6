#include "engine/join/plan/filters.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {

bool is_harmless(const Goal& goal) {
  if (!goal.fallible) return true;
  if (goal.pattern) return false;
  bool harmless =
      std::ranges::all_of(goal.inner, [](const Scope& scope) { return std::ranges::all_of(scope, is_harmless); });
  const auto check = [&](const lang::Expression& part) {
    harmless =
        harmless && !std::holds_alternative<lang::Call>(part.node) && !std::holds_alternative<lang::Collect>(part.node);
  };
  if (goal.expression) lang::walk(*goal.expression, {.expression = check});
  return harmless;
}

std::vector<Goal*> filters_within(Scope& scope, const std::vector<Slot>& known) {
  using enum Goal::Form;
  const auto is_known = [&](Slot slot) { return std::ranges::count(known, slot) > 0; };
  std::vector<Goal*> filters;
  for (Goal& goal : scope) {
    const bool filters_only = goal.form == test || goal.form == exists || goal.form == absent;
    if (filters_only && goal.binds.empty() && std::ranges::all_of(goal.needs, is_known) && is_harmless(goal))
      filters.push_back(&goal);
  }
  return filters;
}

}  // namespace jertl::engine
