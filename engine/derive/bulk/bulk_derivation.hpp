// Works out a stratum afresh by bulk joins over tuples.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// Replaces the stratum's derived facts by what follows now; the tables take only the difference. False, with nothing
/// changed, where its strategy is another, or where there is an error to report.
bool derive_in_bulk(Context& context, Stratum& stratum, StepCount& steps, unsigned threads);

}  // namespace jertl::engine
