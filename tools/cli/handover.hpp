// Commands whose work another program does, so that `jertl` starts without their libraries.
#pragma once

#include <string>
#include <string_view>

#include "tools/cli/command.hpp"

namespace jertl::cli {

/// A program beside this one that is the same command, linked with more.
struct Companion {
  std::string_view name;
  std::string_view how_to_get;
};

/// Turns the process into `companion`. It returns only to say that this failed.
Exit hand_over(Invocation& invocation, const Companion& companion, const std::string& command);

}  // namespace jertl::cli
