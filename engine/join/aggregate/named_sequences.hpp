// A variable that only names a `collect` for totals to be taken of it, as in `xs := <<collect(...)>>` and `sum(xs)`.
//
// The array is then never made. Each total reads the `collect` itself, and can be kept up as any other.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Fills Body::named_sequences.
void find_named_sequences(Body& body);

/// What an assignment works out: its own value, or for such a variable something that fails when that would.
Formula value_to_assign(const Goal& assignment, const Body& body);

}  // namespace jertl::engine
