// Runs the generated parser over one unit, and stops it at the first error or when it recurses too deeply.
#include "lang/parse/parser.hpp"

#include "lang/parse/first_error.hpp"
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

/// Thrown where more rules of the grammar are open than the parser may take.
struct TooDeep {
  Token last;
};

}  // namespace

class Parser::Driver final : public JertlParser {
 public:
  explicit Driver(std::size_t max_depth) : JertlParser(nullptr), nesting_(max_depth) {
    setBuildParseTree(false);
    setErrorHandler(std::make_shared<StopAtFirstError>());
  }

  Unit run(Goal goal, const Passage& passage) try {
    feed_.load(passage.tokens);
    setTokenStream(&feed_);  // which frees the contexts of the parse before
    setState(antlr4::atn::ATNState::INVALID_STATE_NUMBER);
    open_rules_.clear();
    const TermBuilder builder(passage, nesting_);
    switch (goal) {
      case Goal::structure: return builder.unit(loneStructure());
      case Goal::transform: return builder.unit(loneTransform());
      case Goal::conditions: return builder.unit(loneConditions());
      case Goal::rule: return builder.unit(loneRule());
      default: return builder.unit(declaration());
    }
  } catch (const TooDeep& deep) {
    nesting_.refuse(passage.span_of(deep.last));
  }

 private:
  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    while (!open_rules_.empty() && open_rules_.back() != context->parent) open_rules_.pop_back();
    if (open_rules_.size() == kOutermostRules + kRulesPerLevel * nesting_.limit()) {
      throw TooDeep{FedToken::unwrap(feed_.LT(-1))};
    }
    open_rules_.push_back(context);
    JertlParser::enterRule(context, state, rule);
  }

  TokenFeed feed_;
  std::vector<const antlr4::tree::ParseTree*> open_rules_;
  Nesting nesting_;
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
