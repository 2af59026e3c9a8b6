// The entries of the prompt that change nothing.
#include <fmt/core.h>

#include <algorithm>

#include "jertl/json.hpp"
#include "jertl/processors.hpp"
#include "tools/cli/explaining.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/repl/repl.hpp"
#include "tools/cli/repl/typed_text.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/question.hpp"

namespace jertl::cli {
namespace {

boost::json::object rule_bindings(std::string_view text, const Limits& limits) {
  if (text.empty()) return {};
  if (!text.starts_with('{')) throw UsageError("the rule's variables go in one object", R"(such as: {"id": 7})");
  return parse_json(text, "<bindings>", limits).as_object();
}

}  // namespace

void Repl::facts(std::string_view names) {
  std::vector<std::string> kinds;
  for (const std::string_view name : console::split(names, ' ')) kinds.emplace_back(name);
  warn_of_unknown_kinds(invocation_, kinds);
  if (kinds.empty() || kinds.front() == "*") kinds = session_.kinds();
  if (std::ranges::all_of(kinds, [&](const std::string& kind) { return session_.count(kind) == 0; })) {
    return note("no facts");
  }
  write_facts(out_, session_, chosen_format(invocation_), kinds);
}

void Repl::query(std::string_view question) {
  const std::vector<boost::json::value> matches = matches_of(invocation_, question);
  if (matches.empty()) return note("no match");
  print_matches(invocation_, matches);
}

void Repl::why(std::string_view question) {
  const Proof proof = session_.why(conditions_of(invocation_, question));
  if (proof.asked.empty()) return note("no fact matches; `why-not` says why");
  explain::print_proof(page_on(out_), proof);
}

void Repl::why_not(std::string_view text) {
  std::optional<Obstacle> obstacle;
  if (const auto [flag, rest] = first_word(text); flag == "--rule") {
    const auto [rule, bindings] = first_word(rest);
    if (rule.empty()) throw UsageError("`--rule` needs the name of a rule");
    obstacle = session_.why_not_rule(rule, rule_bindings(bindings, reading_));
    if (!obstacle) return note("the rule's conditions hold; `why` proves the facts that it concludes");
  } else {
    obstacle = session_.why_not(conditions_of(invocation_, text));
    if (!obstacle) return note("there is a match; `why` proves it");
  }
  explain::print_obstacle(page_on(out_), *obstacle);
}

void Repl::rules(std::string_view /*ignored*/) {
  if (rules_.declarations.empty()) return note("no declaration has been typed");
  out_ << rules_.text();
}

// Only a query can read facts, but only a template tells its errors.
void Repl::evaluate(std::string_view expression) {
  const bool is_enclosed = expression.starts_with("<<") && expression.ends_with(">>");
  const bool may_end_in_comment = expression.find("//") != std::string_view::npos;
  const std::string text =
      is_enclosed ? std::string(expression) : fmt::format("<<{}{}>>", expression, may_end_in_comment ? "\n" : "");
  boost::json::value value;
  if (expression.find("collect(") == std::string_view::npos) {
    const ProcessorOptions options{
        .module = session_.rules(), .name = "<expression>", .options = engine_options(invocation_.arguments)};
    value = Filler(text, options).fill();
  } else {
    const std::vector<boost::json::object> matches = session_.query("the_value := " + text);
    if (matches.empty()) throw RunError("the expression has an error; `jertl repl --strict` tells it");
    value = matches.front().at("the_value");
  }
  out_ << to_json(value, printing_limits(invocation_.arguments)) << '\n';
}

}  // namespace jertl::cli
