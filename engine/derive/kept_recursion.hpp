// Keeps a cycle true that holds a kind with `keep min` or `keep max`, such as shortest paths.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

void update_kept_cycle(Context& context, Stratum& stratum, StepCount& steps);

}  // namespace jertl::engine
