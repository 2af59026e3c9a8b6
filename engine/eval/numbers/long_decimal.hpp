// Decimal operations that need more than 38 digits. Each gives the nearest double, which is infinite after an overflow.
#pragma once

#include "engine/eval/numbers/decimal.hpp"

namespace jertl::engine {

/// The sum of `terms`, divided by `divisor`, which is not zero.
double long_quotient(std::span<const Decimal> terms, Decimal divisor);
/// Like divide_down.
std::pair<double, double> long_divide_down(Decimal dividend, Decimal divisor);
/// `number` is not negative.
double long_square_root(Decimal number);
/// `base` is above zero, and the result is not far outside the range of doubles.
double long_power(Decimal base, Decimal exponent);

}  // namespace jertl::engine
