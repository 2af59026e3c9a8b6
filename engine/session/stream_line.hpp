// Reads `{"remove": [...], "drop": [...], "add": [...], "call": [...], "refresh": [...]}`.
#pragma once

#include "engine/session/session_state.hpp"

namespace jertl::engine {

/// Stages all of `text` or nothing. Throws store::InputFault at `place`.
void stage_line(SessionState& state, RuleProgram& program, std::string_view text, const Location& place);

}  // namespace jertl::engine
