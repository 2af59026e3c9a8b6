// jertl check
#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "engine/api/tooling.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

constexpr Option kPartitionBy{"partition-by", "FIELD",
                              "also warn of rules that go wrong when facts are split by FIELD"};

void print_kinds(console::Console& console, const std::string& heading, const std::vector<std::string>& kinds) {
  if (kinds.empty()) return;
  console.err() << heading << ':';
  for (const std::string& kind : kinds) console.err() << ' ' << kind;
  console.err() << std::endl;
}

/// Gives the number of warnings.
std::size_t report_partitioning(console::Console& console, const Rules& rules, const std::string& field) {
  const tooling::Partitioning found = tooling::check_partitioning(rules, field);
  if (found.split_kinds.empty()) {
    console.warn(fmt::format("the rules mention \"{}\" in no given kind, so no join could be checked", field),
                 fmt::format("declare the kinds that have it, as in `kind order ~ {{\"{}\": _}}`", field));
    return 1;
  }
  console.report(found.warnings);
  print_kinds(console, fmt::format("split by \"{}\"", field), found.split_kinds);
  print_kinds(console, "taken to lack it, and so to be in every partition", found.copied_kinds);
  return found.warnings.size();
}

Exit check_file(Invocation& invocation, const std::string& file) {
  const Rules rules = load_rules(invocation, file);
  std::size_t warnings = rules.warnings().size();
  if (const auto field = invocation.arguments.value(kPartitionBy)) {
    warnings += report_partitioning(invocation.console, rules, *field);
  }
  invocation.console.err() << file << ": no errors, " << console::counted(warnings, "warning") << std::endl;
  return warnings > 0 && engine_options(invocation.arguments).warnings == WarningMode::error ? Exit::refused
                                                                                             : Exit::done;
}

Exit run_check(Invocation& invocation) {
  std::vector<std::string> files{invocation.arguments.take("RULES")};
  std::ranges::move(invocation.arguments.take_rest(), std::back_inserter(files));
  Exit exit = Exit::done;
  for (const std::string& file : files)
    exit = std::max(exit, invocation.console.attempt([&] { return check_file(invocation, file); }));
  return exit;
}

}  // namespace

Command check_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "check",
                .synopsis = "RULES...",
                .summary = "Print the errors and warnings of rules, without running them",
                .details =
                    "Checks each file on its own. Exits 2 if any has an error, and 0 if there are only warnings.\n"
                    "With --partition-by, a given kind counts as split if the rules mention FIELD in its facts "
                    "or its declaration, and else as whole in every partition. A rule gets a warning unless "
                    "all the split facts that it reads must have the same FIELD.",
                .groups = {{"Options", {kPartitionBy}}, limit_options()},
                .examples = {{"Check a file and all that it imports", "jertl check pricing.jertl"},
                             {"See whether each customer can have a worker of their own",
                              "jertl check pricing.jertl --partition-by customer"}}},
      .run = run_check,
  };
}

}  // namespace jertl::cli
