// jertl why-not
#include "tools/cli/bindings.hpp"
#include "tools/cli/explaining.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/question.hpp"

namespace jertl::cli {
namespace {

constexpr Option kRuleAsked{"rule", "NAME", "ask why this rule does not fire; --set fixes its variables"};
constexpr Option kObstacleFormat{.name = "format",
                                 .value = "FORMAT",
                                 .help = "for people (the default), one JSON tree, or a graph for Graphviz",
                                 .choices = "text json dot"};

Exit run_why_not(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::optional<std::string> rule = arguments.value(kRuleAsked);
  if (rule && rule->ends_with(".jertl")) throw UsageError("--rule takes the name of a rule", "did you mean --rules?");
  const std::string question = rule ? "" : take_question(arguments, "'KIND ~ PATTERN' or --rule NAME");
  const boost::json::object supplied = supplied_bindings(arguments);
  const Session& session = open_source(invocation);
  const std::optional<Obstacle> obstacle =
      rule ? session.why_not_rule(*rule, supplied)
           : session.why_not(conditions_of(invocation, question, supplied), supplied);
  if (!obstacle) {
    invocation.console.err() << (rule ? "the rule's conditions hold; `jertl why` proves the facts that it concludes"
                                      : "there is a match; `jertl why` with the same arguments proves it")
                             << std::endl;
    return Exit::nothing;
  }
  const std::string format = arguments.value(kObstacleFormat).value_or("text");
  if (format == "json") {
    explain::print_obstacle_as_json(invocation.console.out(), *obstacle);
  } else if (format == "dot") {
    explain::print_obstacle_as_dot(invocation.console.out(), *obstacle);
  } else {
    explain::print_obstacle(page_on(invocation.console.out()), *obstacle);
  }
  return Exit::done;
}

}  // namespace

Command why_not_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "why-not",
                .synopsis = "('KIND ~ PATTERN' | --rule NAME) (RULES [FACTS...] | --db DIR)",
                .summary = "Say why a fact is not there, or why a rule does not fire",
                .details = "For each rule that could make the fact, prints the first condition that fails and the "
                           "nearest facts, with the fields that differ. It follows missing premises down, and says "
                           "when another fact won the key. Exits 1 if the fact is there after all.",
                .groups = with_source_options({kRuleAsked, kSet, kBindings, kObstacleFormat}),
                .examples = {{"Ask about a fact", R"(jertl why-not 'discount ~ {"order": 8}' --db shop)"},
                             {"Ask about a rule, for one order", "jertl why-not --rule ship --set id=8 --db shop"}}},
      .run = run_why_not,
  };
}

}  // namespace jertl::cli
