// Notices a rule that spends most of a run trying every fact of a kind for each of its partial matches.
#pragma once

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

/// Call after a search that no join narrowed has added to Goal::scanned.
void warn_of_cross_product(Context& context, const Body& body, const Goal& goal);

}  // namespace jertl::engine
