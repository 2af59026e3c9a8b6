// Cuts a derived relation into parts by a column in which its readers have constants, as triples are by their
// predicate.
//
// A part's groupings are narrower, hold nothing else, and follow only its own changes. A rule with a constant there
// concludes into that part, so a rule that reads the relation with a variable there runs once for each such part too.
#pragma once

#include <deque>

#include "engine/join/bulk/rule.hpp"

namespace jertl::engine::bulk {

struct Partitions {
  std::deque<Tuples> parts;
  /// To be run after the fixpoint. They copy the parts back into their relations.
  std::vector<Rule> gathering;
};

/// Rewrites `rules`. Those that it adds only to copy tuples have no origin.
Partitions partition(std::vector<Rule>& rules);

}  // namespace jertl::engine::bulk
