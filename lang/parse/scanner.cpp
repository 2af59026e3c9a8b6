// Cuts one token from a text, without regard to what surrounds it.
#include <algorithm>
#include <array>

#include "lang/parse/token.hpp"

namespace jertl::lang {
namespace {

// clang-format off
constexpr auto kSpellings = std::to_array<std::string_view>({
    "",
    ",", "{", "}", "[", "]", ":=", ":+", ":-", ":", "~",
    "<<", ">>", "-->", "(", ")", "@", ".", "|", "**",
    "*", "+", "-", "/", "%", "^", "??", "==", "!=", "<=", "<", ">=", ">",
    "not in", "O=O=O",
    "null", "true", "false",
    "and", "or", "not", "in", "if", "then", "else",
    "collect", "exists", "chain", "priority", "once", "by", "key", "keep", "min", "max", "from",
    "module", "import", "matcher", "transform", "table", "collate", "const", "kind", "ruleset", "rule", "test",
    "<<"});
// clang-format on
static_assert(kSpellings.size() == static_cast<std::size_t>(TokenKind::name));

/// For each byte, the first of the kinds from `first` to `last` that is spelled with it first; else the one after them.
constexpr std::array<std::uint8_t, 256> by_first_byte(TokenKind first, TokenKind last) {
  std::array<std::uint8_t, 256> kinds{};
  kinds.fill(static_cast<std::uint8_t>(last) + 1);
  for (auto kind = static_cast<std::uint8_t>(last); kind >= static_cast<std::uint8_t>(first); --kind) {
    kinds[static_cast<unsigned char>(kSpellings[kind].front())] = kind;
  }
  return kinds;
}

constexpr auto kFirstSigns = by_first_byte(TokenKind::comma, TokenKind::greater);
constexpr auto kFirstKeywords = by_first_byte(TokenKind::null_word, TokenKind::test);

struct Cut {
  TokenKind kind;
  std::size_t length;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_word(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f'; }
char char_at(std::string_view text, std::size_t index) { return index < text.size() ? text[index] : '\0'; }

template <class Test>
std::size_t skip_while(std::string_view text, std::size_t index, Test test) {
  while (index < text.size() && test(text[index])) ++index;
  return index;
}

std::size_t skip_blanks_and_comments(std::string_view text, std::size_t index) {
  for (;;) {
    index = skip_while(text, index, [](char c) { return is_blank(c); });
    if (char_at(text, index) != '/' || char_at(text, index + 1) != '/') return index;
    index = skip_while(text, index, [](char c) { return c != '\n' && c != '\r'; });
  }
}

Cut cut_word(std::string_view text) {
  const std::string_view word =
      text.substr(0, skip_while(text, 0, [](char c) { return starts_word(c) || is_digit(c); }));
  for (std::size_t i = kFirstKeywords[static_cast<unsigned char>(word.front())];
       i <= static_cast<std::size_t>(TokenKind::test); ++i) {
    if (kSpellings[i].size() == word.size() && kSpellings[i].front() == word.front() && kSpellings[i] == word)
      return {static_cast<TokenKind>(i), word.size()};
  }
  return {TokenKind::name, word.size()};
}

Cut cut_number(std::string_view text) {
  std::size_t end = skip_while(text, 0, is_digit);
  if (char_at(text, end) == '.' && is_digit(char_at(text, end + 1))) end = skip_while(text, end + 1, is_digit);
  if (char_at(text, end) == 'e' || char_at(text, end) == 'E') {
    const std::size_t digits = end + (char_at(text, end + 1) == '+' || char_at(text, end + 1) == '-' ? 2 : 1);
    if (is_digit(char_at(text, digits))) end = skip_while(text, digits, is_digit);
  }
  return {TokenKind::number, end};
}

/// A string that its line does not close is invalid.
Cut cut_string(std::string_view text) {
  bool escaped = false;
  std::size_t end = 1;
  for (; end < text.size() && text[end] != '\n' && text[end] != '\r'; ++end) {
    if (text[end] == '"' && !escaped) return {TokenKind::string, end + 1};
    escaped = text[end] == '\\' && !escaped;
  }
  return {TokenKind::invalid, end};
}

Cut cut_sign(std::string_view text) {
  for (std::size_t i = kFirstSigns[static_cast<unsigned char>(text.front())];
       i <= static_cast<std::size_t>(TokenKind::greater); ++i) {
    if (kSpellings[i].front() == text.front() && text.starts_with(kSpellings[i])) {
      return {static_cast<TokenKind>(i), kSpellings[i].size()};
    }
  }
  return {TokenKind::invalid,
          skip_while(text, 1, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; })};
}

Cut cut_token(std::string_view text) {
  if (text.empty()) return {TokenKind::end, 0};
  if (text.front() == '"') return cut_string(text);
  if (text.starts_with("O=O=O") || text.starts_with("0=0=0"))
    return {TokenKind::call, spelling(TokenKind::call).size()};
  if (starts_word(text.front())) return cut_word(text);
  if (is_digit(text.front())) return cut_number(text);
  return cut_sign(text);
}

}  // namespace

TokenKind closer_of(TokenKind kind) {
  switch (kind) {
    case TokenKind::open_brace: return TokenKind::close_brace;
    case TokenKind::open_bracket: return TokenKind::close_bracket;
    case TokenKind::open_paren: return TokenKind::close_paren;
    case TokenKind::open_angles:
    case TokenKind::touching_open: return TokenKind::close_angles;
    default: return TokenKind::end;
  }
}

bool is_closer(TokenKind kind) {
  return kind == TokenKind::close_brace || kind == TokenKind::close_bracket || kind == TokenKind::close_paren ||
         kind == TokenKind::close_angles;
}

std::string_view spelling(TokenKind kind) { return kSpellings.at(static_cast<std::size_t>(kind)); }

Token scan(std::string_view text, std::uint32_t offset) {
  const std::size_t begin = skip_blanks_and_comments(text, offset);
  const auto [kind, length] = cut_token(text.substr(begin));
  return {.kind = kind, .begin = static_cast<std::uint32_t>(begin), .end = static_cast<std::uint32_t>(begin + length)};
}

}  // namespace jertl::lang
