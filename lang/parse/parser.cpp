// Runs the generated parser over one unit, and stops it at the first error or when it recurses too deeply.
#include "lang/parse/parser.hpp"

#include "lang/parse/term_builder.hpp"

namespace jertl::lang {
namespace {

using grammar::JertlParser;

constexpr bool numbered_alike(TokenKind kind, std::size_t type) { return static_cast<std::size_t>(kind) == type; }
static_assert(numbered_alike(TokenKind::comma, JertlParser::COMMA) &&
              numbered_alike(TokenKind::call, JertlParser::CALL) &&
              numbered_alike(TokenKind::test, JertlParser::TEST) &&
              numbered_alike(TokenKind::invalid, JertlParser::INVALID));

/// The most rules of the grammar that are entered for one level of nesting, and around the outermost level.
constexpr std::size_t kRulesPerLevel = 6;
constexpr std::size_t kOutermostRules = 16;

/// Thrown where the parser cannot go on.
struct Stuck {
  std::size_t index;
  std::vector<TokenKind> expected;
};

/// Gives up at the first error. The parser leaves loops and options without complaint, so what it could have taken is
/// what it could at its first decision about the token that it is stuck on.
class StopAtError final : public antlr4::DefaultErrorStrategy {
 public:
  void reset(antlr4::Parser* /*parser*/) override { context_ = nullptr; }
  void reportMatch(antlr4::Parser* /*parser*/) override { context_ = nullptr; }

  void sync(antlr4::Parser* parser) override {
    if (context_ != nullptr) return;
    context_ = parser->getContext();
    state_ = parser->getState();
  }

  antlr4::Token* recoverInline(antlr4::Parser* parser) override { stop(parser); }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& /*error*/) override { stop(parser); }

 private:
  [[noreturn]] void stop(antlr4::Parser* parser) {
    sync(parser);
    std::vector<TokenKind> expected;
    for (const ssize_t type : parser->getATN().getExpectedTokens(state_, context_).toList()) {
      expected.push_back(type < 0 ? TokenKind::end : static_cast<TokenKind>(type));
    }
    throw Stuck{parser->getTokenStream()->index(), std::move(expected)};
  }

  antlr4::ParserRuleContext* context_ = nullptr;
  std::size_t state_ = 0;
};

}  // namespace

class Parser::Driver final : public JertlParser {
 public:
  explicit Driver(std::size_t max_depth) : JertlParser(nullptr), nesting_(max_depth) {
    setBuildParseTree(false);
    setErrorHandler(std::make_shared<StopAtError>());
  }

  Unit run(Goal goal, const Passage& passage) {
    file_ = passage.file;
    open_.clear();
    feed_.load(passage.tokens);
    setTokenStream(&feed_);  // frees the contexts of the parse before
    const TermBuilder builder(passage, nesting_);
    switch (goal) {
      case Goal::structure: return builder.unit(loneStructure());
      case Goal::transform: return builder.unit(loneTransform());
      case Goal::conditions: return builder.unit(loneConditions());
      case Goal::rule: return builder.unit(loneRule());
      default: return builder.unit(declaration());
    }
  }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    while (!open_.empty() && open_.back() != context->parent) open_.pop_back();
    open_.push_back(context);
    if (open_.size() > kOutermostRules + kRulesPerLevel * nesting_.limit()) {
      const lang::Token& token = FedToken::unwrap(feed_.LT(-1));
      nesting_.refuse({file_, token.begin, token.end});
    }
    JertlParser::enterRule(context, state, rule);
  }

 private:
  Nesting nesting_;
  TokenFeed feed_;
  std::uint32_t file_ = 0;
  std::vector<const antlr4::tree::ParseTree*> open_;  // the rule entered last, and those around it
};

Parser::Parser(std::size_t max_depth) : driver_(std::make_unique<Driver>(max_depth)) {}
Parser::~Parser() = default;

std::optional<Unit> Parser::parse(Goal goal, const Passage& passage, std::vector<Diagnostic>& diagnostics) {
  try {
    return driver_->run(goal, passage);
  } catch (Stuck& stuck) {
    diagnostics.push_back(describe_syntax_error(passage, stuck.index, std::move(stuck.expected)));
  } catch (SyntaxFault& fault) {
    diagnostics.push_back(std::move(fault.diagnostic));
  }
  return std::nullopt;
}

}  // namespace jertl::lang
