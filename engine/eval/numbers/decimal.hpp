// The decimal that a number stands for, and exact work on the short ones.
#pragma once

#include <optional>
#include <string>

#include "engine/bridge/names.hpp"

namespace jertl::engine {

using store::Wide;

/// coefficient * 10^exponent
struct Decimal {
  Wide coefficient = 0;
  int exponent = 0;
};

enum class Rounding { down, up, half_away, half_even };

/// Each gives none(), and notes no error, for a number that is out of range.
Value integer_in_range(Pool& pool, std::optional<Wide> number);
Value float_in_range(Pool& pool, double number);

/// A float's shortest spelling, perhaps with some zeros after it. The coefficient has at most 20 digits.
Decimal decimal_of(const Pool& pool, Value number);

/// The nearest double, which is infinite after an overflow.
double to_double(Decimal number);
/// The same for `digits`, which may start with `-`, times 10^exponent.
double to_double(std::string digits, int exponent);

/// Gives both the lesser exponent. False, with neither changed, if a coefficient would not fit.
bool align(Decimal& left, Decimal& right);

/// Keeps at most `places` digits after the point; with a negative number, rounds to tens, hundreds and so on.
Decimal round_to(Decimal number, int places, Rounding rounding);

/// A decimal without a fraction as an integer, unless it is far too large for one.
std::optional<Wide> to_whole(Decimal number);

std::string digits_of(Wide number);

/// The quotient rounded down, and what that leaves, which has the divisor's sign.
template <class Integer>
std::pair<Integer, Integer> divide_down(const Integer& dividend, const Integer& divisor) {
  Integer quotient = dividend / divisor;
  Integer remainder = dividend % divisor;
  if (remainder != 0 && (remainder < 0) != (divisor < 0)) {
    quotient -= 1;
    remainder += divisor;
  }
  return {std::move(quotient), std::move(remainder)};
}

}  // namespace jertl::engine
