// Words a syntax error: what was expected, what was found, and the likely slip.
#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "lang/parse/parser.hpp"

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
      {"a value, a variable or `<<`", value_or({open_bracket, open_brace, open_angles})},
      {"an operator",
       {dot,           open_bracket, bar,    or_word,  and_word, equal, not_equal, less,  less_equal, greater,
        greater_equal, in,           not_in, coalesce, plus,     minus, star,      slash, percent,    caret}},
      {"a declaration such as `rule` or `kind`",
       {module, import, matcher, transform, collate, kind, ruleset, rule, test}}};
}

std::string words_for(TokenKind token) {
  using enum TokenKind;
  switch (token) {
    case name: return "a name";
    case number: return "a number";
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
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 == items.size() ? " or " : ", ";
    text += items[i];
  }
  return text;
}

Diagnostic describe_invalid(const Word& word) {
  const auto error = [&](std::string message, std::vector<std::string> hints = {}) {
    return Diagnostic{Severity::error, word.span, std::move(message), std::move(hints)};
  };
  utf8proc_int32_t code = 0;
  utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(word.text.data()),
                   static_cast<utf8proc_ssize_t>(word.text.size()), &code);
  if (code == '"')
    return error("this string has no closing `\"` on its line", {"write a line break in a string as `\\n`"});
  if (code == '\'' || code == '`') return error("strings take double quotes, not single quotes", {"write \"text\""});
  if (code >= 0x2018 && code <= 0x201F) {
    return error(fmt::format("`{}` is a curly quote, as word processors make them", word.text),
                 {"strings take straight double quotes: \"text\""});
  }
  const std::string message = fmt::format("`{}` has no meaning here", word.text);
  switch (code) {
    case '=': return error(message, {"`==` compares, and `:=` binds a variable or concludes a fact"});
    case '&':
    case '!': return error(message, {"the logical operators are `and`, `or` and `not`"});
    case '#': return error(message, {"a comment starts with `//`"});
    case ';': return error(message, {"conditions, conclusions and declarations need nothing between them"});
    default: break;
  }
  if (code > ' ' && code < 0x7F) return error(message);
  return error(fmt::format("the character U+{:04X} cannot stand outside a string or a comment", code),
               {utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? "it looks like a space; type a plain one"
                                                                : "a name is made of ASCII letters, digits and `_`"});
}

/// The innermost bracket that is open before `index`.
const Token* open_bracket_before(const Passage& passage, std::size_t index) {
  using enum TokenKind;
  std::size_t closed = 0;
  while (index-- > 0) {
    const Token& token = passage.tokens[index];
    if (is_closer(token.kind)) ++closed;
    if (closer_of(token.kind) != end && closed-- == 0) return &token;
  }
  return nullptr;
}

std::string misspelt_keyword(std::string_view word) {
  using enum TokenKind;
  std::vector<std::string> keywords;
  for (auto i = static_cast<int>(exists); i <= static_cast<int>(test); ++i) {
    keywords.emplace_back(spelling(static_cast<TokenKind>(i)));
  }
  return nearest_name(std::string(word), keywords);
}

/// A guess at the slip, or "".
std::string likely_slip(const Passage& passage, std::size_t index, const Token& found) {
  using enum TokenKind;
  const Token before = index > 0 ? passage.tokens[index - 1] : Token{};
  const Token* open = open_bracket_before(passage, index);
  const bool computes = is_between(found.kind, star, greater) || found.kind == dot;
  if (found.kind == minus && passage.text.substr(found.begin).starts_with("->")) return "the arrow is `-->`";
  if (found.kind == slash && passage.text.substr(found.begin).starts_with("/*")) return "a comment starts with `//`";
  if (found.kind == if_word) return "`if` needs parentheses as an operand";
  if (found.kind == bar && before.kind == bar) return "the logical operators are `and`, `or` and `not`";
  if (found.kind == or_word) return "each side of `or` stands in parentheses: `(a ~ x) or (b ~ x)`";
  if (found.context == Context::expression && is_between(found.kind, and_word, else_word)) {
    return fmt::format("`{}` is reserved between `<<` and `>>`", spelling(found.kind));
  }
  if (found.context != Context::expression && (computes || (found.kind == open_paren && before.kind == name))) {
    return "an expression stands between `<<` and `>>`, as in `<<total * 2>>`";
  }
  if (is_closer(found.kind) && before.kind == comma) return "no comma follows the last item";
  if (open != nullptr && open->kind == open_brace && found.kind == name &&
      (&passage.tokens[index - 1] == open || before.kind == comma)) {
    return fmt::format("a key is a string: \"{}\"", found.text_in(passage.text));
  }
  if (open != nullptr && (found.kind == end || found.kind == arrow || is_closer(found.kind))) {
    const std::string_view above = passage.text.substr(0, open->begin);
    return fmt::format("the `{}` on line {} is still open", spelling(open->kind), 1 + std::ranges::count(above, '\n'));
  }
  if ((found.kind == name || before.kind == name) && found.context == Context::statements) {
    const std::string keyword = misspelt_keyword((before.kind == name ? before : found).text_in(passage.text));
    if (!keyword.empty()) return fmt::format("did you mean `{}`?", keyword);
  }
  return "";
}

}  // namespace

Diagnostic describe_syntax_error(const Passage& passage, std::size_t index, std::vector<TokenKind> expected) {
  const bool at_end = index >= passage.tokens.size();
  const Token found = at_end ? Token{.begin = passage.span().end, .end = passage.span().end} : passage.tokens[index];
  const Word word = passage.word_of(found);
  if (found.kind == TokenKind::invalid) return describe_invalid(word);

  const bool declares = !passage.tokens.empty() && starts_declaration(passage.tokens.front().kind);
  std::string message = "expected " + list_expected(std::move(expected), declares ? "the next declaration" : "the end");
  if (at_end) {
    message += declares ? ", but the declaration ends here" : ", but the text ends here";
  } else if (word.text.size() <= kLongestQuoted) {
    message += fmt::format(", but found `{}`", word.text);
  }
  Diagnostic diagnostic{Severity::error, word.span, std::move(message)};
  if (std::string slip = likely_slip(passage, index, found); !slip.empty()) diagnostic.hints.push_back(std::move(slip));
  return diagnostic;
}

}  // namespace jertl::lang
