// jertl why
#include "tools/cli/bindings.hpp"
#include "tools/cli/explaining.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/question.hpp"

namespace jertl::cli {
namespace {

constexpr Option kProofFormat{.name = "format",
                              .value = "FORMAT",
                              .help = "a tree for people (the default), a JSON tree a line, or a graph for Graphviz",
                              .choices = "text json dot"};

Exit run_why(Invocation& invocation) {
  const std::string question = take_question(invocation.arguments, "'KIND ~ PATTERN'");
  const boost::json::object supplied = supplied_bindings(invocation.arguments);
  const Session& session = open_source(invocation);
  const Proof proof = session.why(conditions_of(invocation, question, supplied), supplied);
  if (proof.asked.empty()) {
    invocation.console.err() << "no fact matches; `jertl why-not` with the same arguments says why" << std::endl;
    return Exit::nothing;
  }
  const std::string format = invocation.arguments.value(kProofFormat).value_or("text");
  if (format == "json") {
    explain::print_proof_as_json(invocation.console.out(), proof);
  } else if (format == "dot") {
    explain::print_proof_as_dot(invocation.console.out(), proof);
  } else {
    explain::print_proof(page_on(invocation.console.out()), proof);
  }
  return Exit::done;
}

}  // namespace

Command why_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "why",
                .synopsis = "'KIND ~ PATTERN' (RULES [FACTS...] | --db DIR)",
                .summary = "Prove each matching fact, down to given facts",
                .details =
                    "Each step names its rule, the facts that it matched, what had to be absent, and what went "
                    "into each aggregate. A fact that an action gave names that rule. Exits 1 if no fact matches.",
                .groups = with_source_options({kSet, kBindings, kProofFormat}),
                .examples = {{"Prove all the facts of a kind", "jertl why discount shop.jertl shop.json"},
                             {"Ask a store", R"(jertl why 'discount ~ {"order": 7}' --db shop)"},
                             {"Draw the proof",
                              "jertl why 'path ~ [1, 9]' --db map --format dot | dot -Tsvg > proof.svg"}}},
      .run = run_why,
  };
}

}  // namespace jertl::cli
