// Plays a scenario on a Session and on the naive evaluator, and compares them after every step.
#pragma once

#include <cstddef>
#include <string>

#include "tests/model/random/scenario.hpp"

namespace jertl::trial {

struct Verdict {
  /// The first difference, in words. Empty if there is none.
  std::string difference;
  std::size_t commits = 0;
  std::size_t failures = 0;       // transactions that failed in both
  std::size_t derived_steps = 0;  // in the proofs that were replayed
};

/// Throws std::invalid_argument for rules that do not compile.
Verdict replay(const Scenario& scenario);

std::string rules_text(const Scenario& scenario, unsigned version, bool shuffled);
/// As a line for `jertl stream`.
std::string changes_text(const std::vector<Change>& changes);

/// For a scenario that shows a difference: one that still does, with all taken away that can be, written out.
std::string smallest_report(Scenario scenario);

}  // namespace jertl::trial
