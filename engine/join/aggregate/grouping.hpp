// Parts the conditions of a `collect` from the rule around it, so that they can be matched once for all who ask.
//
// What they read from around them picks out some of their matches, in one of three ways:
//   1. a variable that their patterns bind too;
//   2. an `==` with a column of the match;
//   3. bounds on one such column.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

struct Grouping {
  /// `body` has those conditions alone, with `outer` supplied. Takes the comparisons of 2 and 3 out of its tests.
  /// Nothing if `outer` are read in any other way.
  static std::optional<Grouping> take_from(Body& body, Pool& pool, const std::vector<Slot>& outer);

  const Term* range() const { return low ? &*low : high ? &*high : nullptr; }

  std::vector<Slot> joined;
  std::vector<Term> equalities;
  std::optional<Term> low, high;
};

}  // namespace jertl::engine
