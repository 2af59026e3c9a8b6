// Every way in which an action rule holds, each with what tells it from the others and what ranks it.
#pragma once

#include "tests/model/naive/matching.hpp"

namespace jertl::naive {

struct Activation {
  const lang::Rule* rule;
  Match match;
  /// Its facts, and what the rule reads of its variables.
  std::string identity;
  /// Its facts, and the indexes in their arrays.
  std::string occasion;
  /// The newest first, so that the greater list is the more recent.
  std::vector<std::size_t> recency;
  Json bindings;
};

/// They point into `memory`.
std::vector<Activation> activations_of(const lang::Rule& rule, const Memory& memory);

}  // namespace jertl::naive
