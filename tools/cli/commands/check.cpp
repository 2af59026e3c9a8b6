// jertl check
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

Exit run_check(Invocation& invocation) {
  const std::string file = invocation.arguments.take("RULES");
  invocation.arguments.finish();
  const std::size_t warnings = load_rules(invocation, file).warnings().size();
  invocation.console.err() << file << ": no errors, " << console::counted(warnings, "warning") << std::endl;
  return Exit::done;
}

}  // namespace

Command check_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "check",
                .synopsis = "RULES",
                .summary = "Print the errors and warnings of rules, without running them",
                .details = "Exits 2 if there is an error, and 0 if there are only warnings.",
                .groups = {limit_options()},
                .examples = {{"Check a file and all that it imports", "jertl check pricing.jertl"}}},
      .run = run_check,
  };
}

}  // namespace jertl::cli
