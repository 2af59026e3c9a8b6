// Cuts a rule in two, so that a variable dies and duplicates go before the rest is joined.
#pragma once

#include "engine/join/bulk/rule.hpp"

namespace jertl::engine::bulk {

struct Stages {
  Rule first;             // its head has no relation
  Rule rest;              // its first atom has none either, and reads what `first` concludes
  std::size_t start = 0;  // where the atom that it started from stands in `first`
};

/// Joins two atoms first, with all that needs only their variables. Nothing unless they meet, some variable dies, and
/// something is left to join.
std::optional<Stages> split_after(const Rule& rule, std::size_t start, std::size_t neighbour);

}  // namespace jertl::engine::bulk
