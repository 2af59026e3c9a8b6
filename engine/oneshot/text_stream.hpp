// Matches or transforms JSON text, and writes JSON text.
#pragma once

#include "engine/oneshot/processor_state.hpp"

namespace jertl::engine {

/// Returns the number of matches. What was found before a failure is written. Throws jertl::Error.
std::size_t run_text_job(ProcessorState& processor, const TextJob& job, std::ostream& out);

}  // namespace jertl::engine
