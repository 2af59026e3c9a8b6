// Goals that may be tried ahead of their turn.
#pragma once

#include "engine/join/plan/goal.hpp"

namespace jertl::engine {

/// Whether a goal cannot pass a limit, whatever it is given. It may still meet an error.
bool is_harmless(const Goal& goal);

/// The harmless guards, `not`s and `exists`s of `scope` that need no slots but `known`.
std::vector<Goal*> filters_within(Scope& scope, const std::vector<Slot>& known);

}  // namespace jertl::engine
