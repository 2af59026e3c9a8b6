// What `:+` and `:-` make of a value. Both throw Failure.
#pragma once

#include "tests/model/naive/matching.hpp"

namespace jertl::naive {

Json with_overlay(const Json& old, const lang::Expression& overlay, Matching& matching);
Json without_overlay(const Json& old, const lang::Pattern& overlay, Matching& matching);

}  // namespace jertl::naive
