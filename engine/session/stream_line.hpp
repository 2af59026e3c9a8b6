// Reads `{"remove": [...], "drop": [...], "add": [...], "call": [...]}`.
#pragma once

#include "engine/session/staging.hpp"

namespace jertl::engine {

/// Throws store::InputFault at `place`.
void stage_line(Staging::Batch& batch, const Pool& pool, Value line, const Location& place);

}  // namespace jertl::engine
