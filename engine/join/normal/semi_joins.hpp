// Puts premises under an `exists` where only their existence matters.
//
// Many facts that differ in nothing that a rule uses make many matches with one result. Under an `exists` they make
// one: a search stops at the first, and a second fact of the same sort changes nothing. That is done to
//   1. premises that meet the rest of the rule in one other premise or in none, as GYO's reduction removes ears;
//   2. premises that only supply the groups of a `collect`, as in a GROUP BY. Only this `exists` binds slots.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Call before the goals have terms, or anything points at them.
void make_semi_joins(Body& body, Pool& pool);

}  // namespace jertl::engine
