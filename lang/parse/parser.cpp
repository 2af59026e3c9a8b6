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

}  // namespace

class Parser::Driver final : public JertlParser {
 public:
  explicit Driver(std::size_t max_depth) : JertlParser(nullptr), nesting_(max_depth) {}

  Unit run(Goal goal, const Passage& passage) try {
    start(passage.tokens, kOutermostRules + kRulesPerLevel * nesting_.limit());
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
