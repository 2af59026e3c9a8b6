// jertl query
#include "engine/api/tooling.hpp"
#include "tools/cli/bindings.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"

namespace jertl::cli {
namespace {

constexpr Option kQueryFormat{
    .name = kFormat.name, .value = kFormat.value, .help = kFormat.help, .choices = "jsonl table csv"};

Exit run_query(Invocation& invocation) {
  const std::string conditions = invocation.arguments.take("CONDITIONS");
  const boost::json::object supplied = supplied_bindings(invocation.arguments);
  const Session& session = open_source(invocation);
  invocation.console.report(tooling::check_query(session.rules(), conditions, supplied));
  const std::vector<boost::json::object> matches = session.query(conditions, supplied);
  if (matches.empty()) return Exit::nothing;
  print_matches(invocation, matches);
  return Exit::done;
}

}  // namespace

Command query_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "query",
                .synopsis = "CONDITIONS (--db DIR | --rules RULES [FACTS...])",
                .summary = "Print the distinct bindings of conditions on the facts",
                .details = "CONDITIONS are written as in a rule, or are the name of a `collate` in the rules. Exits 1 "
                           "if there is no match.",
                .groups = with_source_options({kSet, kBindings, kQueryFormat}),
                .examples = {{"Ask a store", R"(jertl query 'order ~ {"id": id}  not shipped ~ id' --db shop)"},
                             {"Ask a named query, without a store",
                              "jertl query orders_of --set customer=7 --rules shop.jertl shop.json"}}},
      .run = run_query,
  };
}

}  // namespace jertl::cli
