// Pairs each fact that a corrected derivation has withdrawn with the one that has come in its place.
#pragma once

#include <unordered_map>

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

/// From one identity to another.
using Successors = std::unordered_map<Value, Value, store::ValueHash>;

/// For the facts that went in this step. Nothing records which became which, so each takes a fact that came and shares
/// the rarest part with it, such as an id. Those that are left take whichever are left.
Successors successors_in(FactTable& rows, Context& context);

}  // namespace jertl::engine
