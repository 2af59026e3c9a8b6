// Words a syntax error: what was expected, what was found, and the likely mistake.
#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

#include "lang/parse/mistakes.hpp"

namespace jertl::lang {
namespace {

constexpr std::size_t kLongestQuoted = 40;

/// The tokens that one phrase stands for. It is used when they are all expected.
struct Phrase {
  const char* words;
  std::vector<TokenKind> tokens;
};

std::vector<Phrase> phrases() {
  using enum TokenKind;
  const auto value_or = [](std::vector<TokenKind> more) {
    more.insert(more.end(), {name, number, string, null_word, true_word, false_word});
    return more;
  };
  return {
      {"an expression", value_or({open_bracket, open_brace, open_angles, open_paren, at, collect, not_word, minus})},
      {"a condition", value_or({open_angles, open_paren, not_word, exists})},
      {"a conclusion", value_or({call})},
      {"a value, a variable, `<<`, `*`", value_or({open_bracket, open_brace, open_angles, star})},
      {"a value, a variable, `<<`", value_or({open_bracket, open_brace, open_angles})},
      {"an operator",
       {dot,           open_bracket, bar,    or_word,  and_word, equal, not_equal, less,  less_equal, greater,
        greater_equal, in,           not_in, coalesce, plus,     minus, star,      slash, percent,    caret}},
      {"a declaration such as `rule` or `kind`",
       {module, import, matcher, transform, table, collate, constant, kind, ruleset, rule, test}}};
}

std::string words_for(TokenKind token) {
  using enum TokenKind;
  switch (token) {
    case name: return "a name";
    case number: return "a number";
    case row: return "a row on a line of its own";
    case string: return "a string in double quotes";
    default: return fmt::format("`{}`", spelling(token));
  }
}

std::string list_expected(std::vector<TokenKind> expected, const char* ending) {
  using enum TokenKind;
  const auto has = [&](TokenKind token) { return std::ranges::find(expected, token) != expected.end(); };
  const bool may_end = has(end);
  std::vector<std::string> items;
  for (const Phrase& phrase : phrases()) {
    if (!std::ranges::all_of(phrase.tokens, has)) continue;
    items.emplace_back(phrase.words);
    for (const TokenKind token : phrase.tokens) std::erase(expected, token);
  }
  // What may only extend the thing before is never the mend.
  const bool after_operand = !items.empty() && items.back() == "an operator";
  for (const TokenKind token : expected) {
    if (token == end || token == touching_open || token == bar || token == if_word) continue;
    if (token != open_paren || !after_operand) items.push_back(words_for(token));
  }
  if (may_end) items.emplace_back(ending);
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : ", ") + item;
  if (const std::size_t last = text.rfind(", "); last != std::string::npos) text.replace(last, 2, " or ");
  return text;
}

std::string describe_invalid(std::string_view text) {
  utf8proc_int32_t code = 0;
  utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                   &code);
  if (code == '"') return "this string has no closing `\"` on its line";
  if (code == '\'' || code == '`') return "strings take double quotes, not single quotes";
  if (code >= 0x2018 && code <= 0x201F) return fmt::format("`{}` is a curly quote, as word processors make them", text);
  if (code > ' ' && code < 0x7F) return fmt::format("`{}` has no meaning here", text);
  return fmt::format("the character U+{:04X} cannot stand outside a string or a comment", code);
}

}  // namespace

Diagnostic describe_syntax_error(const Passage& passage, std::size_t index, std::vector<TokenKind> expected) {
  const bool at_end = index >= passage.tokens.size();
  const Token found = at_end ? Token{.begin = passage.span().end, .end = passage.span().end} : passage.tokens[index];
  const Word word = passage.word_of(found);
  Diagnostic diagnostic{Severity::error, word.span};
  if (std::string mistake = likely_mistake(passage, index, expected); !mistake.empty())
    diagnostic.hints = {std::move(mistake)};
  if (found.kind == TokenKind::invalid) {
    diagnostic.message = describe_invalid(word.text);
    return diagnostic;
  }
  const bool declares = !passage.tokens.empty() && starts_declaration(passage.tokens.front().kind);
  diagnostic.message = "expected " + list_expected(std::move(expected), declares ? "the next declaration" : "the end");
  if (at_end) {
    diagnostic.message += declares ? ", but the declaration ends here" : ", but the text ends here";
  } else if (word.text.size() <= kLongestQuoted) {
    diagnostic.message += fmt::format(", but found `{}`", word.text);
  }
  return diagnostic;
}

}  // namespace jertl::lang
