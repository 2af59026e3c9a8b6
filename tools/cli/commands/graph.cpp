// jertl graph
#include "engine/api/tooling.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_graph(Invocation& invocation) {
  const std::string file = invocation.arguments.take("RULES");
  invocation.arguments.finish();
  invocation.console.out() << tooling::draw_graph(load_rules(invocation, file));
  return Exit::done;
}

}  // namespace

Command graph_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "graph",
                .synopsis = "RULES",
                .summary = "Draw the kinds and rules, for Graphviz",
                .details =
                    "A kind is a box, shaded unless rules derive it. A rule is an oval, bold if it acts, and the "
                    "calls of a ruleset are a tag. Arrows lead from what a rule reads to what it concludes or "
                    "changes; those through `not` and `collect` are dashed.",
                .groups = {limit_options()},
                .examples = {{"Make a picture", "jertl graph pricing.jertl | dot -Tsvg > pricing.svg"}}},
      .run = run_graph,
  };
}

}  // namespace jertl::cli
