// Chooses how a fact goal finds its candidates, and what that is likely to cost.
#pragma once

#include "engine/join/plan/goal.hpp"

namespace jertl::engine {

/// One search of one index.
struct AccessPath {
  bool is_ranged() const { return low != nullptr || high != nullptr; }
  /// One of its bounds, if it is_ranged().
  const Term& range() const { return low != nullptr ? *low : *high; }
  /// Whether a hash index on paths serves it.
  bool is_hashed() const;
  /// Whether one probe of that does.
  bool is_plain() const;

  std::vector<const Term*> keys;  // at most one has several values in a fact, and at most one in its operand
  const Term* low = nullptr;      // these two have one column, which is filed with the keys
  const Term* high = nullptr;
  const Term* far_end = nullptr;  // with `high` alone: a lower bound on another column
  std::vector<const Conjunct*> gates;
};

struct Probe {
  const Term* by_key = nullptr;
  const Term* by_value = nullptr;
  std::vector<const Term*> keys;  // for a hash index
  store::Columns columns = 0;     // of a table of tuples

  /// Together they find fewer rows than `keys` do, and miss no match. May be empty.
  std::vector<AccessPath> accesses;
  bool keys_join = false;      // `keys` are not all constants
  bool accesses_join = false;  // nor is what the accesses add to them

  std::vector<Path> paths() const;
};

/// Uses those of `terms` and of `extra` whose needs are bound.
Probe choose_probe(const Goal& goal, std::span<const Term> terms, std::span<const Term> extra, const Bound& bound);

struct Estimate {
  double rows = 0;   // that one probe gives
  double build = 0;  // rows to index before the first
  double jump = 1;   // what a row costs to index or to reach, against one in a scan
};

Estimate estimate(const Goal& goal, const Probe& probe);

}  // namespace jertl::engine
