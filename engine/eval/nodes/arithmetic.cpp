// The arithmetic operators, one at a time.
#include "engine/eval/nodes/arithmetic.hpp"

#include "engine/eval/growth.hpp"
#include "engine/eval/numbers/arithmetic.hpp"

namespace jertl::engine {
namespace {

using lang::BinaryOperator;

Value join_strings(Runtime& runtime, Value left, Value right) {
  std::string text;
  extend(runtime, text, runtime.pool().text(left));
  extend(runtime, text, runtime.pool().text(right));
  return make_string(runtime, text);
}

template <BinaryOperator kOperator>
Evaluator compile_operator(const lang::Binary& binary, Span span, const NodeScope& scope) {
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

Evaluator compile_negation(const lang::Unary& unary, Span span, const NodeScope& scope) {
  if (is_formula_step(*unary.operand)) return compile_formula({unary, span}, scope);
  return make_node(scope, span, scope.compile(*unary.operand), negated);
}

Evaluator compile_arithmetic(const lang::Binary& binary, Span span, const NodeScope& scope) {
  if (operation_of(binary.op) && (is_formula_step(*binary.left) || is_formula_step(*binary.right))) {
    return compile_formula({binary, span}, scope);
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
