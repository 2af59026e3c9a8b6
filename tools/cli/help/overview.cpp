// What `jertl --help` prints.
#include "tools/cli/help/overview.hpp"

#include "tools/cli/command.hpp"

namespace jertl::cli {

console::Usage overview() {
  return {
      .name = "jertl",
      .synopsis = "COMMAND [ARGUMENT...]",
      .summary = "A forward-chaining rule engine for JSON",
      .details =
          "Results go to standard output; progress, warnings and summaries go to standard error. A file named "
          "`-` is standard input. `jertl COMMAND --help` describes a command.",
      .groups = {{"Options", {console::kVersion}}},
      .examples = {{"Apply rules to facts, and print what follows", "jertl run pricing.jertl orders.csv"},
                   {"Keep the facts in a store, then ask about them",
                    "jertl run pricing.jertl orders.csv --db shop && jertl query 'discount ~ d' --db shop"},
                   {"Reshape JSON, with no rules file", "echo '[1, 2]' | jertl transform '[a, b] --> [b, a]'"}},
  };
}

std::vector<console::HelpRow> exit_codes() {
  return {
      {"0", "done"},
      {"1", "nothing matched, a test failed, the rules differ, or the fact asked about is not there"},
      {"2", "wrong usage, rules that do not compile, input that is refused, or output that cannot be written"},
      {"3", "the run failed and was rolled back"},
      {"4", "the store cannot be opened or written, or NATS cannot be reached"},
      {"5", "the transaction is committed, but its output could not be written"},
  };
}

void print_overview(console::Channel& out) {
  print_help(out, "jertl", overview());
  const std::vector<Command> commands = all_commands();
  for (const std::string_view heading : {kRunning, kInspecting, kOneShots, kUpkeep}) {
    std::vector<console::HelpRow> rows;
    for (const Command& command : commands) {
      if (command.heading == heading)
        rows.push_back({std::string(command.usage.name), std::string(command.usage.summary)});
    }
    print_rows(out, heading, rows);
  }
  print_rows(out, "Exit codes", exit_codes());
}

}  // namespace jertl::cli
