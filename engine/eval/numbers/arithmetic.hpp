// Decimal arithmetic on numbers. Each operation gives none() after an error.
#pragma once

#include "engine/eval/numbers/exact.hpp"
#include "engine/eval/runtime.hpp"

namespace jertl::engine {

const char* symbol_of(Operation operation);
Value refuse_zero_divisor(Runtime& runtime, Value dividend);

Value calculate(Runtime& runtime, Operation operation, Value left, Value right);
/// `div` and `%`
Value floor_quotient(Runtime& runtime, Value left, Value right);
Value floor_remainder(Runtime& runtime, Value left, Value right);
Value raise_to_power(Runtime& runtime, Value base, Value exponent);
Value negate_number(Runtime& runtime, Value number);

/// These are exact, and round once. They skip nulls, and refuse all else that is not a number.
Value sum_of(Runtime& runtime, std::span<const Value> elements);
Value average_of(Runtime& runtime, std::span<const Value> elements);
Value median_of(Runtime& runtime, std::span<const Value> elements);

}  // namespace jertl::engine
