// Keeps a stratum true without counts: it deletes what may be lost, and derives again what still follows.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// Past a budget of work it recomputes the stratum, and the tables take the difference.
void update_cycle(Context& context, Stratum& stratum, StepCount& steps, unsigned threads);

}  // namespace jertl::engine
