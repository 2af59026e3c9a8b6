#include "tools/cli/repl/typed_text.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "jertl/json.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {
namespace {

constexpr std::string_view kBlanks = " \t\n";

std::size_t word_length(std::string_view text) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') {
      quoted = !quoted;
    } else if (quoted) {
      if (letter == '\\') ++at;
    } else if (letter == '[' || letter == '{' || letter == '(') {
      ++depth;
    } else if (letter == ']' || letter == '}' || letter == ')') {
      --depth;
    } else if (depth <= 0 && kBlanks.find(letter) != std::string_view::npos) {
      return at;
    }
  }
  return text.size();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

FirstWord first_word(std::string_view text) {
  text = trimmed(text);
  const std::size_t length = word_length(text);
  return {text.substr(0, length), trimmed(text.substr(length))};
}

bool starts_with_condition(std::string_view text) {
  const std::string_view rest = first_word(text).rest;
  return rest.starts_with('~') || rest.starts_with(':');
}

bool is_declaration(std::string_view text) {
  constexpr auto kKeywords = std::to_array<std::string_view>(
      {"rule", "ruleset", "kind", "matcher", "transform", "collate", "const", "table", "test", "import"});
  return std::ranges::count(kKeywords, first_word(text).word) > 0 && !starts_with_condition(text);
}

bool starts_with_name(std::string_view text) {
  const std::string_view word = first_word(text).word;
  const auto is_letter = [](unsigned char letter) { return std::isalpha(letter) != 0 || letter == '-'; };
  return !word.empty() && word.front() != '-' && std::ranges::all_of(word, is_letter);
}

TypedFact parse_typed_fact(std::string_view text, const Limits& limits) {
  const auto [target, value] = first_word(text);
  const std::size_t at = target.rfind('@');
  TypedFact fact{.kind = std::string(target.substr(at + 1))};
  if (fact.kind.empty() || fact.kind.find_first_of("[]{}\"") != std::string::npos || value.starts_with('~') ||
      value.starts_with(':')) {
    throw UsageError("a fact is its kind, a space, and its value in JSON", R"(such as: order {"id": 7})");
  }
  if (at != std::string_view::npos) fact.key = parse_json(target.substr(0, at), "<key>", limits);
  if (!value.empty()) fact.value = parse_json(value, "<value>", limits);
  return fact;
}

}  // namespace jertl::cli
