#include "tools/cli/session/question.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "engine/api/tooling.hpp"
#include "jertl/session.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

bool is_bare_name(std::string_view text) {
  return !text.empty() && std::isdigit(static_cast<unsigned char>(text.front())) == 0 &&
         std::ranges::all_of(text, [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; });
}

bool reads_as_question(const std::string& operand) {
  std::error_code ignored;
  const bool has_syntax = operand.find_first_of("~<") != std::string::npos || operand.find(":=") != std::string::npos;
  return (has_syntax || is_bare_name(operand)) && !std::filesystem::is_regular_file(operand, ignored);
}

/// A `collate` hides a kind of its name.
bool names_a_kind(const Session& session, std::string_view question) {
  if (!is_bare_name(question)) return false;
  const Rules rules = session.rules();
  std::vector<std::string> names = tooling::collate_names(rules);
  if (std::ranges::count(names, question) > 0) return false;
  for (std::string& kind : rules.kinds()) names.push_back(std::move(kind));
  for (std::string& kind : session.kinds()) names.push_back(std::move(kind));
  if (std::ranges::count(names, question) > 0) return true;
  throw UsageError(fmt::format("there is no collate and no kind `{}`", question),
                   console::did_you_mean(question, names));
}

}  // namespace

std::string take_question(Arguments& arguments, std::string_view name) {
  const std::span<const std::string> operands = arguments.rest();
  if (!operands.empty() && operands.front().ends_with(".jertl") && !reads_as_question(operands.front())) {
    const auto question = std::ranges::find_if(operands, reads_as_question);
    if (question == operands.end()) throw UsageError(fmt::format("{} is missing", name));
    arguments.bring_forward(static_cast<std::size_t>(question - operands.begin()));
  }
  return arguments.take(name);
}

std::string conditions_of(Invocation& invocation, std::string_view question, const boost::json::object& supplied) {
  if (names_a_kind(*invocation.session, question)) return fmt::format("{} ~ _", question);
  invocation.console.report(tooling::check_query(invocation.session->rules(), question, supplied));
  return std::string(question);
}

std::vector<boost::json::value> matches_of(Invocation& invocation, std::string_view question,
                                           const boost::json::object& supplied) {
  const bool is_kind = names_a_kind(*invocation.session, question);
  const std::string conditions =
      is_kind ? fmt::format("{} ~ each_fact", question) : conditions_of(invocation, question, supplied);
  std::vector<boost::json::value> matches;
  for (boost::json::object& bindings : invocation.session->query(conditions, supplied)) {
    matches.push_back(is_kind ? std::move(bindings.at("each_fact")) : boost::json::value(std::move(bindings)));
  }
  return matches;
}

}  // namespace jertl::cli
