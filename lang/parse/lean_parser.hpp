// The base of the generated parser. ANTLR's own steps serve trees, listeners and recovery from errors, of which jertl
// uses none, and they take most of a parse's time. The generated code finds the members here first, by ANTLR's names.
#pragma once

#include <Parser.h>
#include <ParserRuleContext.h>
#include <atn/ATN.h>
#include <atn/ATNState.h>

#include <memory_resource>

#include "lang/parse/token_feed.hpp"

namespace jertl::lang {

/// Owns the contexts of one parse.
class ContextArena {
 public:
  ContextArena() = default;
  ContextArena(const ContextArena&) = delete;
  ContextArena& operator=(const ContextArena&) = delete;
  ~ContextArena() { clear(); }

  template <class Node>
  Node* createInstance(antlr4::ParserRuleContext* parent, std::size_t state) {
    Node* node = new (memory_.allocate(sizeof(Node), alignof(Node))) Node(parent, state);
    nodes_.push_back(node);
    return node;
  }

  void clear() {
    for (antlr4::ParserRuleContext* node : nodes_) std::destroy_at(node);
    nodes_.clear();
    memory_.release();
  }

 private:
  static constexpr std::size_t kUsualBytes = std::size_t{1} << 15;

  std::unique_ptr<std::byte[]> usual_ = std::make_unique_for_overwrite<std::byte[]>(kUsualBytes);
  std::pmr::monotonic_buffer_resource memory_{usual_.get(), kUsualBytes};
  std::vector<antlr4::ParserRuleContext*> nodes_;
};

/// Thrown where the parser cannot go on.
struct Stuck {
  std::size_t index;
  std::vector<TokenKind> expected;
};

/// Thrown where more rules of the grammar are open than the parser may take.
struct TooDeep {
  Token last;
};

class LeanParser : public antlr4::Parser {
 public:
  explicit LeanParser(antlr4::TokenStream* /*unused*/) : Parser(nullptr) { Parser::_input = &feed_; }

  /// Frees the contexts of the parse before.
  void start(std::span<const Token> tokens, std::size_t most_open_rules) {
    _tracker.clear();
    _ctx = decision_context_ = nullptr;
    setState(antlr4::atn::ATNState::INVALID_STATE_NUMBER);
    feed_.load(tokens);
    rules_left_ = most_open_rules;
  }

  std::size_t getState() const final { return state_; }
  void setState(std::size_t state) { state_ = state; }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t /*rule*/) final {
    if (rules_left_-- == 0) throw TooDeep{FedToken::unwrap(feed_.LT(-1))};
    state_ = state;
    _ctx = context;
    _ctx->start = feed_.LT(1);
  }
  void enterOuterAlt(antlr4::ParserRuleContext* /*context*/, std::size_t /*alternative*/) final {}
  void exitRule() {
    ++rules_left_;
    _ctx->stop = feed_.LT(-1);
    state_ = _ctx->invokingState;
    _ctx = static_cast<antlr4::ParserRuleContext*>(_ctx->parent);
  }

  antlr4::Token* match(std::size_t type) final {
    if (feed_.LA(1) != type) stop();
    return consume();
  }
  antlr4::Token* consume() final {
    decision_context_ = nullptr;
    feed_.consume();
    return feed_.LT(-1);
  }

 protected:
  /// Gives up at the first error.
  struct ErrorStrategy {
    static void sync(LeanParser* parser) { parser->note_decision(); }
    static void reportMatch(LeanParser* /*parser*/) {}
    static antlr4::Token* recoverInline(LeanParser* parser) { parser->stop(); }
    static void reportError(LeanParser* parser, const std::exception& /*error*/) { parser->stop(); }
    static void recover(LeanParser* parser, const std::exception_ptr& /*error*/) { parser->stop(); }
  };

  template <class Action>
  struct AtExit {
    Action action;
    ~AtExit() { action(); }
  };
  template <class Action>
  static AtExit<Action> finally(Action action) {
    return {action};
  }

  TokenFeed feed_;
  TokenFeed* const _input = &feed_;
  ContextArena _tracker;
  static constexpr ErrorStrategy kErrorStrategy{};
  static constexpr const ErrorStrategy* _errHandler = &kErrorStrategy;

 private:
  /// The parser leaves loops and options without complaint, so what it could have taken is what it could at its first
  /// decision about the token that it is stuck on.
  void note_decision() {
    if (decision_context_ != nullptr) return;
    decision_context_ = _ctx;
    decision_state_ = state_;
  }

  [[noreturn]] void stop() {
    note_decision();
    Stuck stuck{feed_.index()};
    for (const ssize_t type : getATN().getExpectedTokens(decision_state_, decision_context_).toList()) {
      stuck.expected.push_back(type < 0 ? TokenKind::end : static_cast<TokenKind>(type));
    }
    throw stuck;
  }

  std::size_t state_ = 0;
  std::size_t rules_left_ = 0;
  antlr4::ParserRuleContext* decision_context_ = nullptr;
  std::size_t decision_state_ = 0;
};

}  // namespace jertl::lang
