// Shows the lexer's tokens to ANTLR, without copying their text or allocating for each.
#pragma once

#include <Token.h>
#include <TokenStream.h>

#include "lang/parse/parser.hpp"

namespace jertl::lang {

class FedToken final : public antlr4::Token {
 public:
  explicit FedToken(const lang::Token& token) : token_(token) {}

  /// Every token that the parser hands back came from a TokenFeed.
  static const lang::Token& unwrap(const antlr4::Token* token) { return static_cast<const FedToken*>(token)->token_; }

  std::size_t getType() const override {
    return token_.kind == TokenKind::end ? EOF : static_cast<std::size_t>(token_.kind);
  }
  std::size_t getStartIndex() const override { return token_.begin; }
  std::size_t getStopIndex() const override { return token_.end - 1; }
  std::size_t getChannel() const override { return DEFAULT_CHANNEL; }

  // ANTLR needs the rest only for messages of its own, which are never made.
  std::string getText() const override { return {}; }
  std::string toString() const override { return {}; }
  std::size_t getLine() const override { return 0; }
  std::size_t getCharPositionInLine() const override { return 0; }
  std::size_t getTokenIndex() const override { return INVALID_INDEX; }
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  antlr4::CharStream* getInputStream() const override { return nullptr; }

 private:
  lang::Token token_;
};

class TokenFeed final : public antlr4::TokenStream {
 public:
  void load(std::span<const Token> tokens) {
    tokens_.clear();
    tokens_.reserve(tokens.size() + 1);
    for (const Token& token : tokens) tokens_.emplace_back(token);
    tokens_.emplace_back(Token{});
    index_ = 0;
  }

  antlr4::Token* get(std::size_t index) const override { return &tokens_[std::min(index, tokens_.size() - 1)]; }
  /// Counts forwards from 1 and backwards from -1.
  antlr4::Token* LT(ssize_t k) override {
    const ssize_t index = static_cast<ssize_t>(index_) + (k > 0 ? k - 1 : k);
    return index < 0 ? nullptr : get(static_cast<std::size_t>(index));
  }
  std::size_t LA(ssize_t k) override { return static_cast<const FedToken*>(LT(k))->getType(); }
  void consume() override { ++index_; }
  std::size_t index() override { return index_; }
  void seek(std::size_t index) override { index_ = index; }
  std::size_t size() override { return tokens_.size(); }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}

  // As in FedToken.
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

 private:
  mutable std::vector<FedToken> tokens_;  // ANTLR asks a const stream for tokens that are not const
  std::size_t index_ = 0;
};

}  // namespace jertl::lang
