// What a subcommand of `jertl` is. To add one, write a file in commands/ and name it in commands/list.inc.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tools/console/arguments.hpp"
#include "tools/console/console.hpp"
#include "tools/console/usage.hpp"

namespace jertl {
class Session;
}

namespace jertl::cli {

using console::Arguments;
using console::Exit;
using console::Option;
using console::OptionGroup;
using console::UsageError;

/// One run of a command.
struct Invocation {
  Arguments arguments;
  console::Console& console;
  /// Outlives the command and is never destroyed: the system takes back a large memory far faster.
  std::shared_ptr<Session>& session;
  /// The command line, without the names of the program and the command.
  std::span<const std::string> words;
};

struct Command {
  std::string_view heading;  ///< Of its part of the overview.
  console::Usage usage;
  Exit (*run)(Invocation& invocation);
};

inline constexpr std::string_view kOneShots = "Match and reshape JSON";
inline constexpr std::string_view kRunning = "Run rules";
inline constexpr std::string_view kInspecting = "Ask and check";
inline constexpr std::string_view kUpkeep = "Upkeep";

#define JERTL_COMMAND(name) Command name##_command();
#include "tools/cli/commands/list.inc"
#undef JERTL_COMMAND

/// In the order in which help lists them.
std::vector<Command> all_commands();

}  // namespace jertl::cli
