// Reads tokens in their context. Keywords are not reserved, so a word is one only where no name could stand.
#include "lang/parse/token.hpp"

namespace jertl::lang {
namespace {

/// Whether the word before a token of this kind is the target of a condition or a conclusion.
bool follows_target(TokenKind kind) {
  return kind == TokenKind::tilde || kind == TokenKind::at || is_between(kind, TokenKind::assign, TokenKind::remove);
}

class Lexer {
 public:
  Lexer(std::string_view text, Outermost outermost) : text_(text), outermost_(outermost) {}

  std::vector<Token> read_from(std::uint32_t offset) && {
    tokens_.reserve((text_.size() - offset) / 2);  // enough for most texts, and what is not used is never touched
    for (Token token = scan(text_, offset); token.kind != TokenKind::end; token = scan(text_, tokens_.back().end)) {
      if (is_keyword(token.kind)) token.kind = role_of(token);
      settle_sign(token);
      if (opens_row(token)) token = row_from(token);
      token.context = context();
      follow_brackets(token.kind);
      tokens_.push_back(token);
    }
    return std::move(tokens_);
  }

 private:
  struct Bracket {
    TokenKind opener;
    Context holds;
  };

  Context context() const {
    if (!open_.empty()) return open_.back().holds;
    return outermost_ == Outermost::structure ? Context::structure : Context::statements;
  }
  TokenKind previous(std::size_t steps = 1) const {
    return tokens_.size() < steps ? TokenKind::end : tokens_[tokens_.size() - steps].kind;
  }
  Token after(const Token& token) const { return scan(text_, token.end); }

  TokenKind role_of(const Token& word) {
    if (opens_declaration(word)) {
      open_.clear();
      return declaration_ = word.kind;
    }
    if (previous() == TokenKind::dot) return TokenKind::name;
    if (declaration_ == TokenKind::table)
      return word.kind == TokenKind::from && !wants_name() ? word.kind : TokenKind::name;
    if (is_between(word.kind, TokenKind::null_word, TokenKind::false_word)) return word.kind;
    if (context() == Context::expression && serves_in_expression(word)) return word.kind;
    if (context() == Context::statements && serves_in_statements(word)) {
      return word.kind == TokenKind::chain ? TokenKind::call : word.kind;
    }
    return TokenKind::name;
  }

  bool serves_in_expression(const Token& word) const {
    if (word.kind == TokenKind::collect) return after(word).kind == TokenKind::open_paren;
    return is_between(word.kind, TokenKind::and_word, TokenKind::else_word);
  }

  bool serves_in_statements(const Token& word) const {
    if (wants_name() || follows_target(after(word).kind)) return false;
    if (is_between(word.kind, TokenKind::priority, TokenKind::by)) return declaration_ == TokenKind::rule;
    if (is_between(word.kind, TokenKind::key, TokenKind::max)) return declaration_ == TokenKind::kind;
    return word.kind == TokenKind::not_word || word.kind == TokenKind::or_word || word.kind == TokenKind::exists ||
           word.kind == TokenKind::chain;
  }

  /// Whether the tokens so far must be followed by a name or a structure.
  bool wants_name() const {
    const TokenKind last = previous();
    if (declaration_ == TokenKind::table) {
      return last == TokenKind::table || last == TokenKind::colon || last == TokenKind::comma ||
             last == TokenKind::dot || last == TokenKind::arrow;
    }
    if (last == TokenKind::colon || last == TokenKind::arrow) {
      return declaration_ == TokenKind::matcher || declaration_ == TokenKind::transform ||
             declaration_ == TokenKind::constant;
    }
    return follows_target(last) || last == TokenKind::bar || last == TokenKind::call || starts_declaration(last);
  }

  bool opens_declaration(const Token& word) const {
    if (outermost_ != Outermost::declarations || !starts_declaration(word.kind)) return false;
    if (previous() == TokenKind::minus && tokens_.back().end == word.begin) return false;  // as in `my-rule`
    const Token next = after(word);
    if (open_.empty() && !wants_name()) return !follows_target(next.kind);
    // The declaration before is unfinished. A line that can be nothing but a new one ends it.
    return starts_line(word) && next.kind == (word.kind == TokenKind::import ? TokenKind::string : TokenKind::name) &&
           !follows_target(after(next).kind);
  }

  bool starts_line(const Token& token) const {
    return text_.substr(0, token.begin).substr(tokens_.back().end).find('\n') != std::string_view::npos;
  }

  bool opens_row(const Token& token) const {
    return token.kind == TokenKind::bar && declaration_ == TokenKind::table && starts_line(token);
  }

  /// Cells hold bare text, so the whole line is one token.
  Token row_from(const Token& bar) const {
    const std::string_view line = text_.substr(0, text_.find_first_of("\r\n", bar.begin));
    return {.kind = TokenKind::row,
            .begin = bar.begin,
            .end = static_cast<std::uint32_t>(line.find_last_not_of(" \t") + 1)};
  }

  /// Joins and splits the signs whose reading depends on their neighbours.
  void settle_sign(Token& token) const {
    if (token.kind == TokenKind::open_angles && previous() == TokenKind::name && tokens_.back().end == token.begin) {
      token.kind = TokenKind::touching_open;
    } else if (token.kind == TokenKind::remove && wants_colon()) {
      token = {.kind = TokenKind::colon, .begin = token.begin, .end = token.begin + 1};
    } else if (token.kind == TokenKind::minus && context() != Context::expression) {
      const Token next = after(token);
      if (next.kind == TokenKind::number && next.begin == token.end) join(token, next, TokenKind::number);
    } else if (token.kind == TokenKind::not_word && context() == Context::expression) {
      if (const Token next = after(token); next.kind == TokenKind::in) join(token, next, TokenKind::not_in);
    }
  }

  static void join(Token& first, const Token& second, TokenKind kind) {
    first.kind = kind;
    first.end = second.end;
  }

  /// As in `{"a":-1}` and `matcher m:-1`.
  bool wants_colon() const {
    return open_.empty() ? starts_declaration(previous(2)) : open_.back().opener == TokenKind::open_brace;
  }

  void follow_brackets(TokenKind kind) {
    if (closer_of(kind) != TokenKind::end) {
      open_.push_back({kind, held_by(kind)});
    } else if (open_.empty()) {
      return;
    } else if (is_closer(kind)) {
      open_.pop_back();
    } else if (kind == TokenKind::arrow && context() == Context::statements) {
      open_.back().holds = Context::expression;  // what `collect` collects
    }
  }

  Context held_by(TokenKind opener) const {
    if (closer_of(opener) == TokenKind::close_angles) return Context::expression;
    if (opener == TokenKind::open_paren) return previous() == TokenKind::collect ? Context::statements : context();
    return context() == Context::expression ? Context::expression : Context::structure;
  }

  std::string_view text_;
  Outermost outermost_;
  TokenKind declaration_ = TokenKind::end;
  std::vector<Bracket> open_;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(std::string_view text, std::uint32_t offset, Outermost outermost) {
  return Lexer(text, outermost).read_from(offset);
}

}  // namespace jertl::lang
