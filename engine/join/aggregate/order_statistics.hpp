// Answers what is asked of a `collect` by rank: its first few, its last, its middle, how many of its elements differ.
//
// A sequence is a `collect`, perhaps under `sort_by` or `unique`, and under any number of `sort` or `reverse`. It can
// be asked for by `count`, `len`, `median`, `slice` or an index, or whole if it is `unique`.
#pragma once

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

bool is_sequence(const Formula& expression, const Body& body);

/// `plain` works out `expression` from the whole array. If that is such a question, it is used only until the elements
/// are kept in a tree.
Evaluator by_order_statistics(Context& context, Body& body, const Formula& expression, Evaluator plain,
                              const Bound& bound);

}  // namespace jertl::engine
