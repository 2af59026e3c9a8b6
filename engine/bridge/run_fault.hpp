// The engine's own exception, which the API turns into a RunError.
#pragma once

#include <exception>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine/bridge/names.hpp"
#include "jertl/error.hpp"

namespace jertl::engine {

/// A run that cannot go on, and the place in the rules that stopped it.
struct RunFault : std::runtime_error {
  RunFault(const std::string& message, Span at, std::vector<std::string> notes = {},
           RunError::Cause why = RunError::Cause::rule)
      : std::runtime_error(message), span(at), hints(std::move(notes)), cause(why) {}

  Span span;
  std::vector<std::string> hints;
  RunError::Cause cause;
  std::exception_ptr of_host;  // what the host threw
};

}  // namespace jertl::engine
