// Shapes a flat run of operators into a tree, by precedence climbing.
#include "lang/parse/term.hpp"

namespace jertl::lang {
namespace {

/// From loosest to tightest.
enum class Level { none, alternatives, either, both, denial, comparison, fallback, sum, product, sign, power };

Level tighter_than(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

Level level_of(TokenKind infix) {
  switch (infix) {
    case TokenKind::bar: return Level::alternatives;
    case TokenKind::or_word: return Level::either;
    case TokenKind::and_word: return Level::both;
    case TokenKind::coalesce: return Level::fallback;
    case TokenKind::plus:
    case TokenKind::minus: return Level::sum;
    case TokenKind::star:
    case TokenKind::slash:
    case TokenKind::percent: return Level::product;
    case TokenKind::caret: return Level::power;
    default: return Level::comparison;
  }
}

class Climber {
 public:
  Climber(std::vector<Operand> operands, const Nesting& nesting)
      : operands_(std::move(operands)), nesting_(nesting), file_(operands_.front().term.span.file) {}

  /// Reads operands for as long as their operators bind at least as tightly as `loosest`.
  Term climb(Level loosest, std::size_t depth) {
    if (depth > nesting_.limit()) nesting_.refuse(operands_[next_].term.span);
    Term left = prefixed(loosest, depth);
    while (upcoming() >= loosest) {
      const Level level = upcoming();
      const TokenKind infix = operands_[next_].infix.kind;
      Term right = climb(level == Level::power ? Level::sign : tighter_than(level), depth + 1);
      if (level == Level::comparison && upcoming() == level) {
        fail(operands_[next_].infix, "comparisons do not chain", "write `a < b and b < c`");
      }
      left = combined(std::move(left), infix, std::move(right));
    }
    if (left.shape != Shape::alternatives) return left;
    return nesting_.measured(std::move(left));
  }

 private:
  Level upcoming() const { return next_ < operands_.size() ? level_of(operands_[next_].infix.kind) : Level::none; }

  Term prefixed(Level loosest, std::size_t depth) {
    Operand& operand = operands_[next_];
    if (next_prefix_ == operand.prefixes.size()) {
      next_prefix_ = 0;
      ++next_;
      return std::move(operand.term);
    }
    const Token prefix = operand.prefixes[next_prefix_++];
    const Level level = prefix.kind == TokenKind::minus ? Level::sign : Level::denial;
    if (level < loosest) fail(prefix, "`not` needs parentheses here", "write `(not x)`");
    Term inner = climb(level, depth + 1);
    const Span span{file_, prefix.begin, inner.span.end};
    if (prefix.kind == TokenKind::minus && inner.shape == Shape::literal && inner.token == TokenKind::number) {
      return {.shape = Shape::negative_number, .token = inner.token, .span = span, .word = inner.word};
    }
    return nesting_.measured(
        {.shape = Shape::unary, .token = prefix.kind, .span = span, .parts = parts_of(std::move(inner))});
  }

  Term combined(Term left, TokenKind infix, Term right) const {
    const Span span{file_, left.span.begin, right.span.end};
    if (infix != TokenKind::bar) {
      return nesting_.measured(
          {.shape = Shape::binary, .token = infix, .span = span, .parts = parts_of(std::move(left), std::move(right))});
    }
    if (left.shape != Shape::alternatives) left = {.shape = Shape::alternatives, .parts = parts_of(std::move(left))};
    left.span = span;
    left.parts.push_back(std::move(right));
    return left;
  }

  [[noreturn]] void fail(const Token& token, const char* message, const char* hint) const {
    throw SyntaxFault{{Severity::error, {file_, token.begin, token.end}, message, {hint}}};
  }

  std::vector<Operand> operands_;
  const Nesting& nesting_;
  std::uint32_t file_;
  std::size_t next_ = 0;
  std::size_t next_prefix_ = 0;
};

}  // namespace

Term apply_precedence(std::vector<Operand> operands, const Nesting& nesting) {
  return Climber(std::move(operands), nesting).climb(Level::alternatives, 0);
}

}  // namespace jertl::lang
