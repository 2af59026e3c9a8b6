// The arithmetic operators. A formula, which is two or more of `+ - * /` and the sign that feed one another, is one
// node: its partial results stay exact, and are rounded only where they meet what is not a number.
#include "engine/eval/numbers/arithmetic.hpp"

#include <optional>
#include <utility>

#include "engine/eval/growth.hpp"
#include "engine/eval/nodes/nodes.hpp"

namespace jertl::engine {
namespace {

using lang::BinaryOperator;

std::optional<Operation> operation_of(BinaryOperator op) {
  switch (op) {
    case BinaryOperator::add: return Operation::add;
    case BinaryOperator::subtract: return Operation::subtract;
    case BinaryOperator::multiply: return Operation::multiply;
    case BinaryOperator::divide: return Operation::divide;
    default: return std::nullopt;
  }
}

Value join_strings(Runtime& runtime, Value left, Value right) {
  std::string text;
  extend(runtime, text, runtime.pool().text(left));
  extend(runtime, text, runtime.pool().text(right));
  return make_string(runtime, text);
}

/// One operator, on any values.
Value work_out(Runtime& runtime, BinaryOperator op, Value left, Value right) {
  const std::optional<Operation> operation = operation_of(op);
  if (left.is_number() && right.is_number()) {
    if (operation) return calculate(runtime, *operation, left, right);
    return (op == BinaryOperator::power ? raise_to_power : floor_remainder)(runtime, left, right);
  }
  if (op == BinaryOperator::add && left.is_string() && right.is_string()) return join_strings(runtime, left, right);
  const char* symbol = op == BinaryOperator::power ? "^" : "%";
  if (operation) symbol = symbol_of(*operation);
  if (!left.is_array() && !right.is_array()) return refuse_operands(runtime, symbol, left, right);

  const Pool& pool = runtime.pool();
  const auto elements = pool.elements(left.is_array() ? left : right);
  if (right.is_array() && pool.elements(right).size() != elements.size()) {
    return runtime.fail("cannot work out {} {} {}, because the lengths differ", left, symbol, right);
  }
  return map_array(runtime, elements, [&](const Value& element) {
    const auto index = static_cast<std::size_t>(&element - elements.data());
    return work_out(runtime, op, left.is_array() ? element : left,
                    right.is_array() ? pool.elements(right)[index] : right);
  });
}

Value negated(Runtime& runtime, Value value) {
  if (value.is_number()) return negate_number(runtime, value);
  if (!value.is_array()) return runtime.fail("`-` needs a number, not {}", value);
  return map_array(runtime, runtime.pool().elements(value), [&](Value element) { return negated(runtime, element); });
}

/// The result if both operands and it are small integers; else none().
Value small_result(BinaryOperator op, Value left, Value right) {
  if (!left.is_small() || !right.is_small()) return Value::none();
  std::int64_t result = Value::kSmallLimit;
  if (op == BinaryOperator::add) result = left.small() + right.small();
  if (op == BinaryOperator::subtract) result = left.small() - right.small();
  if (op == BinaryOperator::multiply) result = left.small() * right.small();
  if (op == BinaryOperator::remainder && left.small() >= 0 && right.small() > 0) result = left.small() % right.small();
  return Value::fits_small(result) ? Value::small(result) : Value::none();
}

bool is_formula_step(const lang::Expression& expression) {
  if (const auto* unary = std::get_if<lang::Unary>(&expression.node)) return unary->op == lang::UnaryOperator::negate;
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  return binary != nullptr && operation_of(binary->op);
}

class Formula {
 public:
  Formula(const lang::Expression& expression, const Scope& scope) : span_(expression.span) {
    if (!is_formula_step(expression)) {
      operand_ = scope.compile(expression);
    } else if (const auto* binary = std::get_if<lang::Binary>(&expression.node)) {
      op_ = binary->op;
      left_ = std::make_unique<Formula>(*binary->left, scope);
      right_ = std::make_unique<Formula>(*binary->right, scope);
    } else {
      right_ = std::make_unique<Formula>(*std::get<lang::Unary>(expression.node).operand, scope);
    }
  }

  Value operator()(Runtime& runtime, Frame frame, Value focus) const {
    std::optional<Exact> exact;
    const Value value = step(runtime, frame, focus, exact);
    return exact ? rounded(runtime, *exact) : value;
  }

 private:
  /// Gives a value, or none() after an error; or it sets `exact`, and gives none().
  Value partial(Runtime& runtime, Frame frame, Value focus, std::optional<Exact>& exact) const {
    return right_ ? step(runtime, frame, focus, exact) : operand_(frame, focus);
  }

  /// The same for an operator. A sign is a subtraction from zero.
  Value step(Runtime& runtime, Frame frame, Value focus, std::optional<Exact>& exact) const {
    Value left = left_ ? left_->partial(runtime, frame, focus, exact) : Value::small(0);
    if (left.is_none() && !exact) return left;
    std::optional<Exact> other;
    Value right = right_->partial(runtime, frame, focus, other);
    if (const Value small = small_result(op_, left, right); !small.is_none()) return small;

    if ((exact || left.is_number()) && (other || right.is_number())) {
      if (!exact) exact.emplace(runtime.pool(), left);
      if (!other) other.emplace(runtime.pool(), right);
      if (op_ != BinaryOperator::divide || !other->is_zero()) {
        exact->apply(operation_of(op_).value_or(Operation::add), *other, runtime.budget());
        return Value::none();
      }
    }
    // What is left is an error, or has a string or an array in it.
    const std::optional<Exact> own = std::exchange(exact, std::nullopt);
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
  std::unique_ptr<const Formula> left_;
  std::unique_ptr<const Formula> right_;
  BinaryOperator op_ = BinaryOperator::subtract;
  Evaluator operand_{Value::null()};
  Span span_;
};

template <BinaryOperator kOperator>
Evaluator compile_operator(const lang::Binary& binary, Span span, const Scope& scope) {
  return make_node(scope, span,
                   [left = scope.compile(*binary.left), right = scope.compile(*binary.right)](
                       Runtime& runtime, Frame frame, Value focus) {
                     const Value a = left(frame, focus);
                     const Value b = a.is_none() ? a : right(frame, focus);
                     if (b.is_none()) return b;
                     const Value small = small_result(kOperator, a, b);
                     return small.is_none() ? work_out(runtime, kOperator, a, b) : small;
                   });
}

}  // namespace

Value refuse_operands(Runtime& runtime, const char* symbol, Value left, Value right) {
  const auto are = [&](auto one, auto other) {
    return ((left.*one)() && (right.*other)()) || ((left.*other)() && (right.*one)());
  };
  const char* message = "cannot work out {} {} {}";
  if (are(&Value::is_null, &Value::is_string) && *symbol == '+') {
    message = "cannot work out {} {} {}\n`x ?? \"\"` gives empty text for a null";
  } else if (are(&Value::is_null, &Value::is_number) || are(&Value::is_null, &Value::is_null)) {
    message = "cannot work out {} {} {}\n`x ?? 0` gives 0 for a null";
  } else if (are(&Value::is_string, &Value::is_number) || are(&Value::is_string, &Value::is_null)) {
    message = "cannot work out {} {} {}\n`to_number` reads a string, and `to_string` writes a number";
  }
  return runtime.fail(message, left, symbol, right);
}

Evaluator compile_negation(const lang::Unary& unary, Span span, const Scope& scope) {
  if (is_formula_step(*unary.operand)) return make_node(scope, span, Formula({unary, span}, scope));
  return make_node(scope, span, scope.compile(*unary.operand), negated);
}

Evaluator compile_arithmetic(const lang::Binary& binary, Span span, const Scope& scope) {
  if (operation_of(binary.op) && (is_formula_step(*binary.left) || is_formula_step(*binary.right))) {
    return make_node(scope, span, Formula({binary, span}, scope));
  }
  switch (binary.op) {
    case BinaryOperator::add: return compile_operator<BinaryOperator::add>(binary, span, scope);
    case BinaryOperator::subtract: return compile_operator<BinaryOperator::subtract>(binary, span, scope);
    case BinaryOperator::multiply: return compile_operator<BinaryOperator::multiply>(binary, span, scope);
    case BinaryOperator::divide: return compile_operator<BinaryOperator::divide>(binary, span, scope);
    case BinaryOperator::remainder: return compile_operator<BinaryOperator::remainder>(binary, span, scope);
    default: return compile_operator<BinaryOperator::power>(binary, span, scope);
  }
}

}  // namespace jertl::engine
