// How the generated parser deals with a syntax error: it gives up, and says what it could have taken.
#pragma once

#include <ANTLRErrorStrategy.h>
#include <Parser.h>
#include <ParserRuleContext.h>
#include <TokenStream.h>
#include <atn/ATN.h>
#include <misc/IntervalSet.h>

#include <vector>

#include "lang/parse/token.hpp"

namespace jertl::lang {

/// Thrown where the parser cannot go on.
struct Stuck {
  std::size_t index;
  std::vector<TokenKind> expected;
};

class StopAtFirstError final : public antlr4::ANTLRErrorStrategy {
 public:
  void reset(antlr4::Parser* /*parser*/) override { decision_context_ = nullptr; }
  void reportMatch(antlr4::Parser* /*parser*/) override { decision_context_ = nullptr; }
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }

  /// The parser leaves loops and options without complaint, so what it could have taken is what it could at its first
  /// decision about the token that it is stuck on.
  void sync(antlr4::Parser* parser) override {
    if (decision_context_ != nullptr) return;
    decision_context_ = parser->getContext();
    decision_state_ = parser->getState();
  }

  antlr4::Token* recoverInline(antlr4::Parser* parser) override { stop(parser); }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& /*error*/) override { stop(parser); }
  void recover(antlr4::Parser* parser, std::exception_ptr /*error*/) override { stop(parser); }

 private:
  [[noreturn]] void stop(antlr4::Parser* parser) {
    sync(parser);
    Stuck stuck{parser->getTokenStream()->index()};
    for (const ssize_t type : parser->getATN().getExpectedTokens(decision_state_, decision_context_).toList()) {
      stuck.expected.push_back(type < 0 ? TokenKind::end : static_cast<TokenKind>(type));
    }
    throw stuck;
  }

  antlr4::ParserRuleContext* decision_context_ = nullptr;
  std::size_t decision_state_ = 0;
};

}  // namespace jertl::lang
