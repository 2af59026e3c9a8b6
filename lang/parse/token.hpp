// The tokens of the language, and the two steps that find them.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace jertl::lang {

/// Numbered as the grammar numbers them. A sign comes before any other that it starts with.
// clang-format off
enum class TokenKind : std::uint8_t {
  end,
  comma, open_brace, close_brace, open_bracket, close_bracket, assign, add, remove, colon, tilde,
  open_angles, close_angles, arrow, open_paren, close_paren, at, dot, bar, stars,
  star, plus, minus, slash, percent, caret, coalesce, equal, not_equal, less_equal, less, greater_equal, greater,
  not_in, call,
  null_word, true_word, false_word,
  and_word, or_word, not_word, in, if_word, then, else_word,
  collect, exists, chain, priority, once, by, key, keep, min, max, from,
  module, import, matcher, transform, table, collate, constant, kind, ruleset, rule, test,
  touching_open, name, number, string, row, invalid
};
// clang-format on

/// What the brackets around a token hold.
enum class Context : std::uint8_t { statements, structure, expression };

struct Token {
  TokenKind kind = TokenKind::end;
  Context context = Context::statements;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::string_view text_in(std::string_view source) const { return source.substr(begin, end - begin); }
};

constexpr bool is_between(TokenKind kind, TokenKind first, TokenKind last) { return kind >= first && kind <= last; }
constexpr bool is_keyword(TokenKind kind) { return is_between(kind, TokenKind::null_word, TokenKind::test); }
constexpr bool starts_declaration(TokenKind kind) { return is_between(kind, TokenKind::module, TokenKind::test); }

/// The bracket that closes `kind`, or `end` if it opens nothing.
TokenKind closer_of(TokenKind kind);
bool is_closer(TokenKind kind);

/// How a sign or a keyword is written.
std::string_view spelling(TokenKind kind);

/// The first token at or after `offset`, without regard to context: every word that can be a keyword is one.
Token scan(std::string_view text, std::uint32_t offset);

/// What a text is, as a whole.
enum class Outermost { declarations, statements, structure };

/// The tokens from `offset` on, each word being a keyword only where it serves as one. Any text has tokens.
std::vector<Token> tokenize(std::string_view text, std::uint32_t offset, Outermost outermost);

}  // namespace jertl::lang
