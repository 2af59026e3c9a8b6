// jertl remove
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

Exit run_remove(Invocation& invocation) {
  const Inputs inputs = take_inputs(invocation.arguments);
  if (inputs.facts.empty()) throw UsageError("FACTS is missing");
  open_session(invocation, std::nullopt);
  transact(invocation, inputs, Staging::remove);
  return Exit::done;
}

}  // namespace

Command remove_command() {
  return {
      .heading = kRunning,
      .usage = {.name = "remove",
                .synopsis = "--db DIR FACTS...",
                .summary = "Remove facts from a store, with all that rested on them",
                .details = "One transaction, which prints a summary and no facts. A fact with a key is removed by that "
                           "key, whatever value comes with it. Removing what is not given changes nothing.",
                .groups = {{"Options", {kDb}}, report_options(), table_options(), attach_options(), limit_options()},
                .examples = {{"Remove the order whose key is 7",
                              R"(echo '{"id": 7}' | jertl remove --db shop order=-)"}}},
      .run = run_remove,
  };
}

}  // namespace jertl::cli
