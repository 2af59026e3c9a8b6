// Decimal arithmetic on numbers. Each operation gives none() after an error.
#pragma once

#include "engine/eval/numbers/decimal.hpp"
#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// Each gives none(), and notes no error, for a number that is out of range.
Value integer_in_range(Pool& pool, std::optional<Wide> number);
Value float_in_range(Pool& pool, double number);

Value add_numbers(Runtime& runtime, Value left, Value right);
Value subtract_numbers(Runtime& runtime, Value left, Value right);
Value multiply_numbers(Runtime& runtime, Value left, Value right);
Value divide_numbers(Runtime& runtime, Value left, Value right);
/// `div` and `%`
Value floor_quotient(Runtime& runtime, Value left, Value right);
Value floor_remainder(Runtime& runtime, Value left, Value right);
Value raise_to_power(Runtime& runtime, Value base, Value exponent);
Value negate_number(Runtime& runtime, Value number);

/// Both are exact, and round once. They refuse what is not a number.
Value sum_of(Runtime& runtime, std::span<const Value> elements);
Value average_of(Runtime& runtime, std::span<const Value> elements);

}  // namespace jertl::engine
