#include "engine/sqlite/json_checks.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace jertl::sqlite {
namespace {

struct SqlToken {
  std::string text;  // in lower case, without its quotes
  char quote = 0;
};
using SqlTokens = std::span<const SqlToken>;

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return lower;
}

bool is_word_letter(unsigned char letter) {
  return letter >= 0x80 || std::isalnum(letter) != 0 || letter == '_' || letter == '$';
}

/// Removes `sql` up to and with `end`, and gives what was before that.
std::string_view take_through(std::string_view& sql, std::string_view end) {
  const std::string_view taken = sql.substr(0, sql.find(end));
  sql.remove_prefix(std::min(sql.size(), taken.size() + end.size()));
  return taken;
}

SqlToken take_quoted(std::string_view& sql) {
  SqlToken token{.quote = sql.front()};
  const std::string end(1, token.quote == '[' ? ']' : token.quote);
  do {
    sql.remove_prefix(1);
    token.text += in_lower_case(take_through(sql, end)) + end;
  } while (token.quote != '[' && sql.starts_with(end));
  token.text.pop_back();
  return token;
}

std::vector<SqlToken> tokens_of(std::string_view sql) {
  std::vector<SqlToken> tokens;
  while (!sql.empty()) {
    if (sql.starts_with("--") || sql.starts_with("/*")) {
      const std::string_view end = sql.front() == '-' ? "\n" : "*/";
      sql.remove_prefix(2);
      take_through(sql, end);
    } else if (std::string_view("'\"`[").find(sql.front()) != std::string_view::npos) {
      tokens.push_back(take_quoted(sql));
    } else {
      const auto word = static_cast<std::size_t>(std::ranges::find_if_not(sql, is_word_letter) - sql.begin());
      const std::string_view text = sql.substr(0, std::max<std::size_t>(word, 1));
      if (std::isspace(static_cast<unsigned char>(text.front())) == 0) tokens.push_back({in_lower_case(text)});
      sql.remove_prefix(text.size());
    }
  }
  return tokens;
}

bool is_word(const SqlToken& token, std::string_view word) { return token.quote == 0 && token.text == word; }

int nesting_by(const SqlToken& token) {
  if (is_word(token, "(") || is_word(token, "case")) return 1;
  return is_word(token, ")") || is_word(token, "end") ? -1 : 0;
}

/// What stands inside the bracket that `tokens` start with.
SqlTokens inside_bracket(SqlTokens tokens) {
  int depth = 0;
  const auto end =
      std::ranges::find_if(tokens, [&](const SqlToken& token) { return (depth += nesting_by(token)) <= 0; });
  return end == tokens.begin() ? SqlTokens() : SqlTokens(tokens.begin() + 1, end);
}

std::vector<SqlTokens> operands_of(SqlTokens tokens, std::string_view word) {
  std::vector<SqlTokens> operands;
  std::size_t first = 0;
  int depth = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    depth += nesting_by(tokens[at]);
    if (depth != 0 || !is_word(tokens[at], word)) continue;
    operands.push_back(tokens.subspan(first, at - first));
    first = at + 1;
  }
  operands.push_back(tokens.subspan(first));
  return operands;
}

/// Without spaces. The column is `@`, and any other quoted text is `?`.
std::string spelling_of(SqlTokens tokens, const std::string& column) {
  std::string text;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const SqlToken& token = tokens[at];
    if (at + 1 < tokens.size() && is_word(tokens[at + 1], ".")) {
      ++at;  // the name of the table
    } else {
      text += token.quote != '\'' && token.text == column ? "@" : token.quote != 0 ? "?" : token.text;
    }
  }
  return text;
}

/// What is known of the column where an expression is true, from the most to the least.
enum class Known : std::uint8_t { json, null, nothing };

Known known_from_test(const std::string& test) {
  constexpr std::array<std::string_view, 8> kTruths{"", "=1", "==1", "is1", "istrue", ">0", "!=0", "<>0"};
  if (test == "@isnull") return Known::null;
  if (test.starts_with("casewhenjson_valid(@)then") && test.ends_with("else0end")) return Known::json;
  const bool is_call = test.starts_with("json_valid(@)") || test.starts_with("json_valid(@,");
  return is_call && std::ranges::count(kTruths, test.substr(test.find(')') + 1)) > 0 ? Known::json : Known::nothing;
}

Known known_from(SqlTokens expression, const std::string& column) {
  for (const std::string_view word : {"or", "and"}) {
    const std::vector<SqlTokens> operands = operands_of(expression, word);
    if (operands.size() == 1) continue;
    std::vector<Known> known;
    known.reserve(operands.size());
    for (const SqlTokens operand : operands) known.push_back(known_from(operand, column));
    const auto [most, least] = std::ranges::minmax(known);
    return word == "or" && least == Known::nothing ? least : most;
  }
  const SqlTokens inner = inside_bracket(expression);
  if (inner.size() + 2 == expression.size() && is_word(expression.front(), "(")) return known_from(inner, column);
  return known_from_test(spelling_of(expression, column));
}

}  // namespace

bool is_checked_as_json(std::string_view definition, std::string_view column) {
  if (in_lower_case(definition).find("json_valid") == std::string::npos) return false;
  const std::vector<SqlToken> tokens = tokens_of(definition);
  for (SqlTokens rest = tokens; !rest.empty(); rest = rest.subspan(1)) {
    if (is_word(rest.front(), "check") &&
        known_from(inside_bracket(rest.subspan(1)), in_lower_case(column)) == Known::json)
      return true;
  }
  return false;
}

}  // namespace jertl::sqlite
