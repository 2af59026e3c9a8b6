// Splits a rule at each `or` that reads facts, so that a change to any of its facts can start a join.
#pragma once

#include <functional>

#include "lang/syntax.hpp"

namespace jertl::engine {

inline constexpr std::size_t kMostWays = 4096;

/// The ways through `conditions`, such that none has an `or` that reads facts at its top. An `exists` for which `unwrap`
/// is true gives way to its own conditions. Gives nothing if there would be more than kMostWays.
std::vector<lang::Conditions> ways_through(const lang::Conditions& conditions,
                                           const std::function<bool(const lang::Condition&)>& unwrap);

}  // namespace jertl::engine
