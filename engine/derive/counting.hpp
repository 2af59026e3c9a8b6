// Keeps a stratum outside recursion true, by counting the matches that conclude each fact.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// Hears of each conclusion of a match that came (`gained`) or went.
using ConclusionSink = store::FunctionRef<void(Production& production, const Head& head, Value value, bool gained)>;

/// Reports the matches that the changes in the inbox touch: as they were at `before`, then as they are now.
void report_touched(Context& context, Stratum& stratum, ConclusionSink sink);
/// Reports the matches, now, that use the facts in the inbox; as gained if those are added, else as lost.
void report_using(Context& context, Stratum& stratum, bool added, ConclusionSink sink);
void report_all(Context& context, Stratum& stratum, ConclusionSink sink);

void update_by_counting(Context& context, Stratum& stratum);

}  // namespace jertl::engine
