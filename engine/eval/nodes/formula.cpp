// A formula is two or more of `+ - * /` and the sign that feed one another. It is one node: its partial results stay
// exact, and are rounded only where they meet what is not a number.
#include <boost/optional/optional.hpp>
#include <memory>
#include <utility>

#include "engine/eval/nodes/arithmetic.hpp"

namespace jertl::engine {
namespace {

using lang::BinaryOperator;

/// g++ clears all of an empty std::optional, which takes longer than the sum of two small integers.
using MaybeExact = boost::optional<Exact>;

class NumberFormula {
 public:
  NumberFormula(const lang::Expression& expression, const NodeScope& scope) : span_(expression.span) {
    if (!is_formula_step(expression)) {
      operand_ = scope.compile(expression);
    } else if (const auto* binary = std::get_if<lang::Binary>(&expression.node)) {
      op_ = binary->op;
      left_ = std::make_unique<NumberFormula>(*binary->left, scope);
      right_ = std::make_unique<NumberFormula>(*binary->right, scope);
    } else {
      right_ = std::make_unique<NumberFormula>(*std::get<lang::Unary>(expression.node).operand, scope);
    }
  }

  Value operator()(Runtime& runtime, Frame frame, Value focus) const {
    MaybeExact exact;
    const Value value = step(runtime, frame, focus, exact);
    return exact ? rounded(runtime, *exact) : value;
  }

 private:
  /// Gives a value, or none() after an error; or it sets `exact`, and gives none().
  Value partial(Runtime& runtime, Frame frame, Value focus, MaybeExact& exact) const {
    return right_ ? step(runtime, frame, focus, exact) : operand_(frame, focus);
  }

  /// The same for an operator. A sign is a subtraction from zero.
  Value step(Runtime& runtime, Frame frame, Value focus, MaybeExact& exact) const {
    const Value left = left_ ? left_->partial(runtime, frame, focus, exact) : Value::small(0);
    if (left.is_none() && !exact) return left;
    MaybeExact other;
    const Value right = right_->partial(runtime, frame, focus, other);
    const Value small = small_result(op_, left, right);
    return small.is_none() ? combine(runtime, left, exact, right, other) : small;
  }

  /// Each operand is a value, or is exact. It is kept out of step(), which is then short for small integers.
  [[gnu::noinline]] Value combine(Runtime& runtime, Value left, MaybeExact& exact, Value right,
                                  MaybeExact& other) const {
    if ((exact || left.is_number()) && (other || right.is_number())) {
      if (!exact) exact.emplace(runtime.pool(), left);
      if (!other) other.emplace(runtime.pool(), right);
      if (op_ != BinaryOperator::divide || !other->is_zero()) {
        exact->apply(operation_of(op_).value_or(Operation::add), *other, runtime.budget());
        return Value::none();
      }
    }
    // What is left is an error, or has a string or an array in it.
    const MaybeExact own = std::exchange(exact, boost::none);
    if (right.is_none() && other) right = right_->rounded(runtime, *other);
    if (right.is_none()) return right;
    if (left.is_none() && own) left = left_->rounded(runtime, *own);
    if (left.is_none()) return left;
    return runtime.placed(left_ ? work_out(runtime, op_, left, right) : negated(runtime, right), span_);
  }

  Value rounded(Runtime& runtime, const Exact& exact) const {
    const Value value = exact.rounded(runtime.pool());
    if (!value.is_none()) return value;
    return runtime.placed(
        runtime.fail(exact.is_float()
                         ? "this formula overflows a float"
                         : "this formula overflows: integers go from -2^63 to 2^64-1\n`to_float` gives a wider range"),
        span_);
  }

  // An operand has neither part, and a sign has no left one.
  std::unique_ptr<const NumberFormula> left_;
  std::unique_ptr<const NumberFormula> right_;
  BinaryOperator op_ = BinaryOperator::subtract;
  Evaluator operand_{Value::null()};
  Span span_;
};

}  // namespace

bool is_formula_step(const lang::Expression& expression) {
  if (const auto* unary = std::get_if<lang::Unary>(&expression.node)) return unary->op == lang::UnaryOperator::negate;
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  return binary != nullptr && operation_of(binary->op);
}

Evaluator compile_formula(const lang::Expression& expression, const NodeScope& scope) {
  return make_node(scope, expression.span, NumberFormula(expression, scope));
}

}  // namespace jertl::engine
