// jertl run
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

Exit run_rules(Invocation& invocation) {
  const std::string rules_file = invocation.arguments.take("RULES");
  const Inputs inputs = take_inputs(invocation.arguments);
  const Session& session = open_session(invocation, load_rules(invocation, rules_file));
  const std::vector<std::string> results = transact(invocation, inputs, Staging::add).result_kinds();
  write_facts(invocation.console.out(), session, chosen_format(invocation), chosen_kinds(invocation, results));
  return Exit::done;
}

}  // namespace

Command run_command() {
  return {
      .heading = kRunning,
      .usage =
          {.name = "run",
           .synopsis = "RULES [FACTS...]",
           .summary = "Run rules on facts until nothing more follows, and print the results",
           .details = "FACTS is FILE or KIND=FILE, in JSON, JSON Lines, CSV, TSV or .xlsx, gzipped or not. Without "
                      "KIND=, envelopes and "
                      "bundles say their own kinds; otherwise the kind is the name of the file without its extension.\n"
                      "Prints each kind that a rule concludes or that an action changed. With --db, the run is one "
                      "transaction on that store, which is made if it is missing and keeps the rules.",
           .groups = {{"Options", {kDb, kCall, kShow, kFormat}},
                      report_options(),
                      table_options(),
                      attach_options(),
                      limit_options()},
           .examples = {{"Print what follows from two files", "jertl run pricing.jertl order=march.csv customer.jsonl"},
                        {"Write one kind for a spreadsheet",
                         "jertl run pricing.jertl shop.json --show discount --format csv"},
                        {"Keep the facts and the rules in a store", "jertl run pricing.jertl shop.json --db shop"}}},
      .run = run_rules,
  };
}

}  // namespace jertl::cli
