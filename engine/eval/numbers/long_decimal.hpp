// Operations that need more than 38 digits. A double that one gives is the nearest, and is infinite after an overflow.
#pragma once

#include <memory>
#include <span>

#include "engine/eval/numbers/exact.hpp"

namespace jertl::engine {

std::shared_ptr<const LongFraction> long_fraction_of(const Fraction& fraction);
/// A divisor is not zero.
std::shared_ptr<const LongFraction> apply_long(Operation operation, const LongFraction& left, const LongFraction& right,
                                               store::Budget& budget);
bool is_zero(const LongFraction& fraction);
double to_double(const LongFraction& fraction);
/// The value of a fraction that no division has gone into, unless it is far too large for an integer.
std::optional<Wide> to_whole(const LongFraction& fraction);

/// The sum of `terms`, divided by `divisor`, which is not zero.
double long_quotient(std::span<const Decimal> terms, Decimal divisor);
/// Like divide_down.
std::pair<double, double> long_divide_down(Decimal dividend, Decimal divisor);
/// `number` is not negative.
double long_square_root(Decimal number);
/// `base` is above zero, and the result is not far outside the range of doubles.
double long_power(Decimal base, Decimal exponent);
/// The result is not far outside the range of doubles.
double long_exponential(Decimal number);
/// `number` is above zero, and is not 1.
double long_logarithm(Decimal number);

}  // namespace jertl::engine
