// What the functions on dates share with those on instants.
#pragma once

#include "engine/eval/functions/date_text.hpp"
#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// Reads ISO 8601. Notes the error when it gives nothing.
std::optional<DateTime> date_of(Runtime& runtime, Value string);

/// The nanoseconds since 1970 began in UTC.
store::Wide instant_of(const DateTime& time);

}  // namespace jertl::engine
