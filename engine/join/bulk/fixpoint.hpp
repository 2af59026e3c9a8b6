// The semi-naive fixpoint of rules over whole relations.
#pragma once

#include "engine/join/bulk/join.hpp"

namespace jertl::engine::bulk {

struct Observer {
  /// Called before each round, and may throw.
  store::FunctionRef<void()> round;
  store::FunctionRef<void(const Rule& rule)> begins;
  /// Hears of the new tuples of a rule, before they join its head's relation.
  store::FunctionRef<void(const Rule& rule, Tuples& fresh, const Cost& cost)> concluded;
  bool wants_times = false;
};

/// Adds to the relations of the rules' heads all that follows. No negated atom reads one of those. Throws MetError, and
/// what the budget and the observer throw.
void reach_fixpoint(const std::vector<Rule>& rules, Workshop& workshop, const Observer& observer);

}  // namespace jertl::engine::bulk
