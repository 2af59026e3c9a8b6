// jertl query
#include "jertl/json.hpp"
#include "tools/cli/bindings.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"

namespace jertl::cli {
namespace {

constexpr Option kQueryFormat{
    .name = kFormat.name, .value = kFormat.value, .help = kFormat.help, .choices = "jsonl table csv"};

/// Tables are written from facts, so the matches become the facts of a session of their own.
void print_as_table(Invocation& invocation, const std::vector<boost::json::object>& matches, Format format) {
  Session sheet(Rules(), Options{.limits = printing_limits(invocation.arguments)});
  for (const boost::json::object& bindings : matches) sheet.add("matches", bindings);
  sheet.run();
  sheet.write(invocation.console.out(), format, {"matches"});
}

Exit run_query(Invocation& invocation) {
  const std::string conditions = invocation.arguments.take("CONDITIONS");
  const boost::json::object supplied = supplied_bindings(invocation.arguments);
  const std::vector<boost::json::object> matches = open_source(invocation).query(conditions, supplied);
  if (matches.empty()) return Exit::nothing;
  if (const Format format = chosen_format(invocation); format != Format::jsonl) {
    print_as_table(invocation, matches, format);
  } else {
    const Limits limits = printing_limits(invocation.arguments);
    for (const boost::json::object& bindings : matches) invocation.console.out() << to_json(bindings, limits) << '\n';
  }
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
