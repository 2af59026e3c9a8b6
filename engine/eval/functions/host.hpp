// Calls the functions that the host defines.
#pragma once

#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// Throws RunFault if there is none.
const HostFunction& find_host_function(const Runtime& runtime, const std::string& name, Span span);

/// Throws RunFault if the function throws, or gives what is not JSON.
Value call_host_function(Runtime& runtime, const HostFunction& function, std::span<const Value> arguments, Span span);

}  // namespace jertl::engine
