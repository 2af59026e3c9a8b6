// jertl plan
#include "engine/api/tooling.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_plan(Invocation& invocation) {
  Session& session = stage_source(invocation);
  invocation.console.out() << (invocation.arguments.has(kDb) ? session.plan() : tooling::plan_after_trial(session));
  return Exit::done;
}

}  // namespace

Command plan_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "plan",
                .synopsis = "(RULES [FACTS...] | --db DIR)",
                .summary = "Print the joins that each rule uses",
                .details = "The order of a join depends on the sizes of its tables, so give facts like the real ones. "
                           "The rules run only for a short while, to show how large the derived kinds grow. "
                           "`jertl run --profile` shows which rules are worth a look.",
                .groups = with_source_options({}),
                .examples = {{"See the joins for these facts", "jertl plan pricing.jertl shop.json"}}},
      .run = run_plan,
  };
}

}  // namespace jertl::cli
