// Remembers what an expression with a `collect` came to, so that all the matches of one group pay for it once.
#pragma once

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

/// `inner` works out `expression`. If that reads no slots but those of its `collect`s, what was dear is remembered
/// until one of the kinds that it reads changes.
Evaluator share_result(Context& context, const Body& body, const Formula& expression, Evaluator inner,
                       const Bound& bound);

}  // namespace jertl::engine
