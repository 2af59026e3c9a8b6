// jertl facts
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"

namespace jertl::cli {
namespace {

constexpr Option kGiven{.name = "given", .help = "print only the given facts, from which the rules derive the rest"};

Exit run_facts(Invocation& invocation) {
  invocation.arguments.finish();
  const Session& session = open_session(invocation, std::nullopt);
  write_facts(invocation.console.out(), session, chosen_format(invocation), chosen_kinds(invocation, {"*"}),
              invocation.arguments.has(kGiven));
  return Exit::done;
}

}  // namespace

Command facts_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "facts",
                .synopsis = "--db DIR",
                .summary = "Print the facts of a store",
                .details = "Given and derived facts, sorted by kind, then value, then key, all from one transaction.",
                .groups = {{"Options", {kDb, kGiven, kShow, kFormat}}, limit_options()},
                .examples = {{"Count the facts of each kind", "jertl facts --db shop --format count"},
                             {"Print one kind as bare values",
                              "jertl facts --db shop --show discount --format values"}}},
      .run = run_facts,
  };
}

}  // namespace jertl::cli
