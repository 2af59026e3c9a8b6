// jertl add
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

Exit run_add(Invocation& invocation) {
  const Inputs inputs = take_inputs(invocation.arguments);
  if (inputs.facts.empty() && inputs.calls.empty()) throw UsageError("FACTS is missing");
  open_session(invocation, std::nullopt);
  transact(invocation, inputs, Staging::add);
  return Exit::done;
}

}  // namespace

Command add_command() {
  return {
      .heading = kRunning,
      .usage =
          {.name = "add",
           .synopsis = "--db DIR FACTS...",
           .summary = "Add facts to a store, and run its rules",
           .details = "One transaction, which prints a summary and no facts. FACTS is FILE or KIND=FILE, as for "
                      "`jertl run`. A fact whose key is taken replaces the old one.",
           .groups = {{"Options", {kDb, kCall}}, report_options(), table_options(), attach_options(), limit_options()},
           .examples = {{"Add a file of orders", "jertl add --db shop order=april.csv"},
                        {"Add one fact", R"(echo '{"id": 7, "total": 120.5}' | jertl add --db shop order=-)"}}},
      .run = run_add,
  };
}

}  // namespace jertl::cli
