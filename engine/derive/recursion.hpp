// Keeps a stratum true without counts: it deletes what has lost its proof, and derives again what still follows.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// The rank of a fact about whose proof nothing is known.
inline constexpr std::uint32_t kUnranked = 1;

/// Follows the changes in the inbox. False once that has cost as much as a fresh derivation would, which must then
/// follow: the stratum is left somewhere between its old state and the new.
bool delete_and_rederive(Context& context, Stratum& stratum, StepCount& steps);

/// A fresh derivation of a recursive stratum, fact by fact, into rows.
void derive_in_rounds(Context& context, Stratum& stratum, StepCount& steps);

/// Gives a support to each given fact that also follows, in the kinds whose recency an action rule can see.
void mark_given_that_follow(Context& context, Stratum& stratum);

}  // namespace jertl::engine
