// Parses tokens into terms. ANTLR stays behind this header.
#pragma once

#include <memory>
#include <span>

#include "lang/parse/term.hpp"

namespace jertl::lang {

/// The rule of the grammar that the tokens must fit.
enum class Goal { declaration, structure, transform, conditions, rule };

/// Some tokens of one file.
struct Passage {
  std::uint32_t file = 0;
  std::string_view text;  // of the whole file
  std::span<const Token> tokens;

  Span span_of(const Token& token) const { return {file, token.begin, token.end}; }
  Word word_of(const Token& token) const { return {token.text_in(text), span_of(token)}; }
  Span span() const { return tokens.empty() ? Span{file} : Span{file, tokens.front().begin, tokens.back().end}; }
};

/// Reusable, and holds on to nothing but its latest parse. Each thread needs its own.
class Parser {
 public:
  explicit Parser(std::size_t max_depth);
  ~Parser();

  /// Gives nothing if there is a syntax error, and adds that to `diagnostics`.
  std::optional<Unit> parse(Goal goal, const Passage& passage, std::vector<Diagnostic>& diagnostics);

 private:
  class Driver;
  std::unique_ptr<Driver> driver_;
};

/// Says in a user's words that the token at `index`, or the end there, is not one of `expected`.
Diagnostic describe_syntax_error(const Passage& passage, std::size_t index, std::vector<TokenKind> expected);

}  // namespace jertl::lang
