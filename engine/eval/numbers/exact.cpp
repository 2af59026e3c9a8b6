#include "engine/eval/numbers/exact.hpp"

#include <bit>
#include <cmath>
#include <cstdlib>

#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

__extension__ using Magnitude = unsigned __int128;

/// Every coefficient and divisor is kept within this, so that it can be negated and two can be added.
constexpr Wide kShortBound = Wide{1} << 125;
constexpr int kFarthestExponent = 1000;

bool is_short(Wide number) { return number < kShortBound && number > -kShortBound; }

bool multiply_short(Wide& number, Wide factor) {
  return factor == 1 || (!__builtin_mul_overflow(number, factor, &number) && is_short(number));
}

bool add_short(Fraction& sum, Fraction term) {
  if (sum.divisor != term.divisor &&
      !(multiply_short(sum.dividend.coefficient, term.divisor) &&
        multiply_short(term.dividend.coefficient, sum.divisor) && multiply_short(sum.divisor, term.divisor))) {
    return false;
  }
  if (!align(sum.dividend, term.dividend)) return false;
  sum.dividend.coefficient += term.dividend.coefficient;
  return is_short(sum.dividend.coefficient);
}

bool multiply_short(Fraction& product, const Fraction& factor) {
  product.dividend.exponent += factor.dividend.exponent;
  return std::abs(product.dividend.exponent) < kFarthestExponent &&
         multiply_short(product.dividend.coefficient, factor.dividend.coefficient) &&
         multiply_short(product.divisor, factor.divisor);
}

/// False, with `left` spoilt, if the result does not fit.
bool apply_short(Operation operation, Fraction& left, const Fraction& right) {
  const auto [coefficient, exponent] = right.dividend;
  switch (operation) {
    case Operation::add: return add_short(left, right);
    case Operation::subtract: return add_short(left, {{-coefficient, exponent}, right.divisor});
    case Operation::multiply: return multiply_short(left, right);
    case Operation::divide: break;
  }
  const int sign = coefficient < 0 ? -1 : 1;
  return multiply_short(left, {{sign * right.divisor, -exponent}, sign * coefficient});
}

/// The dividend is moved to the top of 128 bits, so the quotient has at least 55. Its last one is set if anything is
/// left over, and then it rounds as the true quotient does.
double wide_quotient(Magnitude top, Magnitude bottom) {
  const auto high = static_cast<std::uint64_t>(top >> 64);
  const int shift = high != 0 ? std::countl_zero(high) : 64 + std::countl_zero(static_cast<std::uint64_t>(top));
  top <<= shift;
  const Magnitude quotient = top / bottom;
  return std::ldexp(static_cast<double>(quotient | (quotient * bottom != top ? 1 : 0)), -shift);
}

}  // namespace

double to_double(const Fraction& fraction) {
  constexpr Wide kWholeInDouble = Wide{1} << 53;
  constexpr Wide kWidestDivisor = Wide{1} << 72;
  Decimal top = fraction.dividend;
  Decimal bottom{fraction.divisor, 0};
  const bool is_negative = top.coefficient < 0;
  if (top.coefficient == 0) return 0;
  if (is_negative) top.coefficient = -top.coefficient;
  if (fraction.divisor == 1 && top.coefficient <= kWholeInDouble) return to_double(fraction.dividend);
  if (!align(top, bottom) || bottom.coefficient >= kWidestDivisor) {
    return long_quotient({&fraction.dividend, 1}, {fraction.divisor, 0});
  }
  const auto narrow = [](Wide number) { return static_cast<double>(static_cast<std::int64_t>(number)); };
  const double magnitude =
      top.coefficient <= kWholeInDouble && bottom.coefficient <= kWholeInDouble
          ? narrow(top.coefficient) / narrow(bottom.coefficient)
          : wide_quotient(static_cast<Magnitude>(top.coefficient), static_cast<Magnitude>(bottom.coefficient));
  return is_negative ? -magnitude : magnitude;
}

bool Exact::is_zero() const { return long_ ? engine::is_zero(*long_) : short_.dividend.coefficient == 0; }

std::shared_ptr<const LongFraction> Exact::lengthened() const { return long_ ? long_ : long_fraction_of(short_); }

void Exact::apply(Operation operation, const Exact& right, store::Budget& budget) {
  is_float_ = is_float_ || right.is_float_ || operation == Operation::divide;
  if (Fraction result = short_; !long_ && !right.long_ && apply_short(operation, result, right.short_)) {
    short_ = result;
  } else {
    long_ = apply_long(operation, *lengthened(), *right.lengthened(), budget);
  }
}

Value Exact::rounded(Pool& pool) const {
  if (is_float_) return float_in_range(pool, long_ ? to_double(*long_) : to_double(short_));
  return integer_in_range(pool, long_ ? to_whole(*long_) : short_.dividend.coefficient);
}

}  // namespace jertl::engine
