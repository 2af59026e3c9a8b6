// Puts terms together into searches of an index.
#pragma once

#include "engine/join/plan/body.hpp"
#include "engine/join/plan/probe.hpp"

namespace jertl::engine {

using Terms = std::vector<const Term*>;

/// Appends those of `terms` whose needs are bound, and every union.
void add_usable(std::span<const Term> terms, const Bound& bound, Terms& usable);

/// The terms for a hash index, in an order that lets rules share it.
Terms plain_keys(const Terms& usable);

/// Fills in Probe::accesses and Probe::accesses_join.
void choose_accesses(const Terms& usable, const Bound& bound, Probe& probe);

}  // namespace jertl::engine
