// jertl workbench
#include "tools/cli/http.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"

namespace jertl::cli {

Command workbench_command() {
  return {
      .heading = kRunning,
      .usage = {.name = "workbench",
                .synopsis = "RULES [FACTS...]",
                .summary = "Edit rules and facts in a browser, and watch the conclusions follow",
                .details = "Serves one page on loopback and prints its address, which works once. The page shows "
                           "diagnostics, conclusions, proofs, tables and tests after each edit. Nothing is written "
                           "until Save.\n"
                           "Here --timeout is 30 by default.",
                .groups = {{"Options", {kPort}}, table_options(), limit_options()},
                .examples = {{"Try rules on two files",
                              "jertl workbench pricing.jertl order=march.csv customer.jsonl"}}},
      .run = run_workbench,
  };
}

}  // namespace jertl::cli
