// What a pattern asks of facts that are held as pairs.
#pragma once

#include "engine/join/plan/plan.hpp"

namespace jertl::engine {

struct PairFit {
  PairAccess::Fit fit;
  /// By column, the pattern of each; null for one that is ignored.
  std::array<const lang::Pattern*, 2> columns;
};

PairFit fit_to_pairs(const lang::Pattern& pattern, const PairKeys& keys);

}  // namespace jertl::engine
