// Random rules of the sorts that views, ranges, unions, semi-joins, bands, running totals and sieves serve, and enough
// facts for each of those to be switched on.
#pragma once

#include <string>
#include <vector>

#include "tests/model/random/dice.hpp"

namespace jertl::trial {

/// A fact condition's pattern stands between `#(` and `#)`. The kinds are `a`, `b` and `clock`.
struct IndexedRule {
  std::string conditions;
  std::string head;
};

/// One rule, or many that differ in their constants.
std::vector<IndexedRule> indexed_rules(Dice& dice);

/// With `is_wild`, some of its fields are null, missing or of the wrong type.
std::string indexed_fact(Dice& dice, bool is_wild);

}  // namespace jertl::trial
