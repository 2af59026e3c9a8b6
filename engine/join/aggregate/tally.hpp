// What every total needs to know of some elements. Tallies can be added up, so a tree keeps one for each subtree.
#pragma once

#include "engine/eval/evaluator.hpp"
#include "engine/eval/numbers/decimal.hpp"

namespace jertl::engine {

struct Tally {
  /// Adds an element, which is none() after an error, or with a `sign` of -1 takes one away. Keeps up only what
  /// `total` needs. For `min` and `max`, all its elements must be the same.
  void count(const Pool& pool, Total total, Value element, int sign);
  void add(const Pool& pool, const Tally& other);
  /// What total_of() would give, or none() where that has to be asked.
  Value total(Pool& pool, Total total) const;

  Decimal sum;
  std::int64_t elements = 0;
  std::int64_t numbers = 0;
  std::int64_t floats = 0;
  std::int64_t errors = 0;  // elements that are one, or that the total refuses
  Value least, greatest;
  bool is_too_long = false;  // a sum has had more than 38 digits
};

}  // namespace jertl::engine
