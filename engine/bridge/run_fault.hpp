// The engine's own exception, which the API turns into a RunError.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine/bridge/names.hpp"

namespace jertl::engine {

/// A run that cannot go on, and the place in the rules that stopped it.
struct RunFault : std::runtime_error {
  RunFault(const std::string& message, Span at, std::vector<std::string> notes = {})
      : std::runtime_error(message), span(at), hints(std::move(notes)) {}

  Span span;
  std::vector<std::string> hints;
};

}  // namespace jertl::engine
