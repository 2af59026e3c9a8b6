// Reads `{"remove": [...], "drop": [...], "add": [...], "call": [...], "refresh": [...]}`.
#pragma once

#include "engine/session/attachments.hpp"
#include "engine/session/staging.hpp"

namespace jertl::engine {

/// Throws store::InputFault at `place`.
void stage_line(Staging::Batch& batch, Attachments& attachments, const Pool& pool, Value line, const Location& place);

}  // namespace jertl::engine
