// Asks whether one derived fact follows from the facts as they are now.
//
// A row's supports are its rank, which is above those of the premises in its stratum by which it was derived. A given
// fact has rank 0. So a match whose premises all rank below a fact cannot rest on that fact.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// The rank of what the present match of `production` concludes.
std::uint32_t rank_of_match(const Stratum& stratum, Production& production);

/// The rank of some match that concludes `fact` with a rank of at most `highest`. With `highest` at 1, that is a match
/// that reads nothing derived in the stratum.
std::optional<std::uint32_t> find_support(Context& context, Stratum& stratum, const Relation& relation, Value fact,
                                          std::uint32_t highest = ~std::uint32_t{0});

}  // namespace jertl::engine
