// The `jertl` command: finds the subcommand that the user names, and runs it.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

#include "tools/cli/command.hpp"
#include "tools/cli/help/overview.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/console/help.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {

std::vector<Command> all_commands() {
  return {
#define JERTL_COMMAND(name) name##_command(),
#include "tools/cli/commands/list.inc"
#undef JERTL_COMMAND
  };
}

namespace {

using Words = std::vector<std::string>;

bool takes_value(const std::vector<Command>& commands, const std::string& word) {
  return std::ranges::any_of(commands, [&](const Command& command) {
    return std::ranges::any_of(all_options(command.usage), [&](const Option& option) {
      return !option.value.empty() && (word == spelling(option) || word == std::string{'-', option.letter});
    });
  });
}

/// Removes the first word that is neither an option nor an option's value, and returns it.
std::string take_name(const std::vector<Command>& commands, Words& words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!console::is_option(words[i])) {
      std::string name = words[i];
      words.erase(words.begin() + static_cast<std::ptrdiff_t>(i));
      return name;
    }
    if (takes_value(commands, words[i])) ++i;
  }
  return {};
}

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  Words names;
  for (const Command& command : commands) {
    if (command.usage.name == name) return command;
    names.emplace_back(command.usage.name);
  }
  throw UsageError(fmt::format("there is no command `{}`", name),
                   name.ends_with(".jertl") ? fmt::format("did you mean `jertl run {}`?", name)
                                            : console::did_you_mean(name, names));
}

Exit run_without_command(console::Console& console, const Words& words, bool wants_help) {
  const Arguments arguments(overview(), words);
  if (arguments.has(console::kVersion)) {
    console.out() << "jertl " << console::version() << '\n';
    return Exit::done;
  }
  wants_help = wants_help || arguments.has(console::kHelp);
  print_overview(wants_help ? console.out() : console.err());
  console.err().flush();
  return wants_help ? Exit::done : Exit::refused;
}

Exit dispatch(console::Console& console, Words words, std::shared_ptr<Session>& session) {
  const std::vector<Command> commands = all_commands();
  std::string name = take_name(commands, words);
  const bool wants_help = name == "help";
  if (wants_help) name = take_name(commands, words);
  if (name.empty()) return run_without_command(console, words, wants_help);

  const Command& command = command_named(commands, name);
  console.point_to_help(fmt::format("jertl {} --help", name));
  Invocation invocation{Arguments(command.usage, words), console, session, words};
  if (!wants_help && !invocation.arguments.has(console::kHelp)) return command.run(invocation);
  print_help(console.out(), "jertl " + name, command.usage);
  return Exit::done;
}

}  // namespace
}  // namespace jertl::cli

int main(int argc, char** argv) {
  jertl::console::Console console("jertl");
  jertl::cli::end_on_interruption();
  std::shared_ptr<jertl::Session> session;
  const auto exit = console.attempt([&] { return jertl::cli::dispatch(console, {argv + 1, argv + argc}, session); });
  // Unlike a return, this leaves the session standing.
  std::exit(jertl::cli::interruption_status().value_or(static_cast<int>(exit)));
}
