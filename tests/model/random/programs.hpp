// Random rules over a schema.
#pragma once

#include <vector>

#include "tests/model/random/scenario.hpp"
#include "tests/model/random/schema.hpp"

namespace jertl::trial {

/// Rules of every sort for each derived kind, and a ruleset `want` that deriving rules call and take.
std::vector<Declaration> deriving_rules(const Schema& schema, Dice& dice);
/// For each derived kind, paths through kinds of two fields: what the set-at-a-time kernel computes.
std::vector<Declaration> chain_rules(const Schema& schema, Dice& dice, unsigned longest_path);
/// Action rules, and the commands `first` and `second`. Each firing is appended to the kind `fired`.
std::vector<Declaration> action_rules(const Schema& schema, Dice& dice);

}  // namespace jertl::trial
