// Chooses the order of a scope's goals.
#pragma once

#include "engine/join/plan/planner.hpp"

namespace jertl::engine {

/// The terms that the hints of `start` give one goal.
std::vector<Term> hint_terms(const Start& start, const Goal& goal);

/// About how many rows a search for all the matches of the body would try.
double likely_tries(Body& body);

/// Pinned goals come first, tests as soon as they may, and of the fact goals the one that gives the fewest rows.
std::vector<Goal*> order_goals(const std::vector<Goal*>& goals, const Bound& bound, const Start& start);

}  // namespace jertl::engine
