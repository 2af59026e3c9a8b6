// What a single arithmetic operator and a formula of several have in common.
#pragma once

#include <optional>

#include "engine/eval/nodes/nodes.hpp"
#include "engine/eval/numbers/exact.hpp"

namespace jertl::engine {

inline std::optional<Operation> operation_of(lang::BinaryOperator op) {
  using lang::BinaryOperator;
  switch (op) {
    case BinaryOperator::add: return Operation::add;
    case BinaryOperator::subtract: return Operation::subtract;
    case BinaryOperator::multiply: return Operation::multiply;
    case BinaryOperator::divide: return Operation::divide;
    default: return std::nullopt;
  }
}

/// The result if both operands and it are small integers; else none().
inline Value small_result(lang::BinaryOperator op, Value left, Value right) {
  using lang::BinaryOperator;
  if (!left.is_small() || !right.is_small()) return Value::none();
  std::int64_t result = Value::kSmallLimit;
  if (op == BinaryOperator::add) result = left.small() + right.small();
  if (op == BinaryOperator::subtract) result = left.small() - right.small();
  if (op == BinaryOperator::multiply) result = left.small() * right.small();
  if (op == BinaryOperator::remainder && left.small() >= 0 && right.small() > 0) result = left.small() % right.small();
  return Value::fits_small(result) ? Value::small(result) : Value::none();
}

/// One operator on any values, spread over arrays. Each gives none() after an error.
Value work_out(Runtime& runtime, lang::BinaryOperator op, Value left, Value right);
Value negated(Runtime& runtime, Value value);

/// Whether it is one of `+ - * /`, or a sign.
bool is_formula_step(const lang::Expression& expression);
Evaluator compile_formula(const lang::Expression& expression, const NodeScope& scope);

}  // namespace jertl::engine
