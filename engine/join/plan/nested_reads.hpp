// Finds the fact goals under `not`, `exists` and `collect`, and the way from each to the matches around it.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Fills Body::nested_reads, from the body's goals and from `results`.
void find_nested_reads(Body& body, std::span<const lang::Expression* const> results, Pool& pool);

}  // namespace jertl::engine
