// Chooses how a fact goal finds its candidates, and what that is likely to cost.
#pragma once

#include "engine/join/plan/goal.hpp"

namespace jertl::engine {

struct Probe {
  const Term* by_key = nullptr;
  const Term* by_value = nullptr;
  std::vector<const Term*> keys;  // for a hash index
  const Term* low = nullptr;      // for an ordered one
  const Term* high = nullptr;
  std::array<const Term*, 2> columns{};  // of a table of pairs

  std::vector<Path> paths() const;
};

/// Uses those of the goal's terms, and of `extra`, whose needs are bound.
Probe choose_probe(const Goal& goal, std::span<const Term> extra, const Bound& bound);

struct Estimate {
  double rows = 0;   // that one probe gives
  double build = 0;  // rows to index before the first
  double jump = 1;   // what a row costs to index or to reach, against one in a scan
};

Estimate estimate(const Goal& goal, const Probe& probe);

}  // namespace jertl::engine
