// jertl query
#include "tools/cli/bindings.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/question.hpp"

namespace jertl::cli {
namespace {

constexpr Option kQueryFormat{
    .name = kFormat.name, .value = kFormat.value, .help = kFormat.help, .choices = "jsonl table csv"};

Exit run_query(Invocation& invocation) {
  const std::string question = take_question(invocation.arguments, "CONDITIONS");
  const boost::json::object supplied = supplied_bindings(invocation.arguments);
  open_source(invocation);
  const std::vector<boost::json::value> matches = matches_of(invocation, question, supplied);
  if (matches.empty()) return Exit::nothing;
  print_matches(invocation, matches);
  return Exit::done;
}

}  // namespace

Command query_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "query",
                .synopsis = "CONDITIONS (RULES [FACTS...] | --db DIR)",
                .summary = "Print the distinct bindings of conditions on the facts",
                .details = "CONDITIONS are written as in a rule, or are the name of a `collate` in the rules. The name "
                           "of a kind prints its facts. Exits 1 "
                           "if there is no match.",
                .groups = with_source_options({kSet, kBindings, kQueryFormat}),
                .examples = {{"Ask a store", R"(jertl query 'order ~ {"id": id}  not shipped ~ id' --db shop)"},
                             {"Ask a named query, without a store",
                              "jertl query orders_of shop.jertl shop.json --set customer=7"}}},
      .run = run_query,
  };
}

}  // namespace jertl::cli
