#include "tools/cli/repl/typed_text.hpp"

#include <algorithm>

#include "jertl/json.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {
namespace {

constexpr std::string_view kBlanks = " \t";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::size_t word_length(std::string_view text) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') {
      quoted = !quoted;
    } else if (quoted) {
      if (letter == '\\') ++at;
    } else if (letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ']' || letter == '}') {
      --depth;
    } else if (depth <= 0 && kBlanks.find(letter) != std::string_view::npos) {
      return at;
    }
  }
  return text.size();
}

}  // namespace

FirstWord first_word(std::string_view text) {
  text = trimmed(text);
  const std::size_t length = word_length(text);
  return {text.substr(0, length), trimmed(text.substr(length))};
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
