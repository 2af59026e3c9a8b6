// The slow path of arithmetic, on Boost.Multiprecision.
#include "engine/eval/numbers/long_decimal.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <limits>
#include <map>

namespace jertl::engine {
namespace {

namespace precise = boost::multiprecision;
using LongInteger = precise::number<precise::cpp_int_backend<>, precise::et_off>;
using LongFloat = precise::number<precise::cpp_dec_float<50>, precise::et_off>;

/// Digits worked out beyond the operands' own, so that at least 34 are significant.
constexpr int kExtraDigits = 60;

LongInteger shifted(const LongInteger& coefficient, int places) {
  return coefficient * precise::pow(LongInteger(10), static_cast<unsigned>(places));
}

LongFloat long_float_of(Decimal number) {
  return LongFloat(digits_of(number.coefficient) + 'e' + std::to_string(number.exponent));
}

double round_long(const LongFloat& number) {
  constexpr int kDigitsKept = 44;
  std::string text = number.str(kDigitsKept, std::ios_base::scientific);
  const std::size_t mark = text.find('e');
  const int power_of_ten = std::stoi(text.substr(mark + 1));
  const auto places = static_cast<int>(mark - text.find('.') - 1);
  text.resize(mark);
  std::erase(text, '.');
  return to_double(std::move(text), power_of_ten - places);
}

/// Both are above zero. The quotient is worked out to two or three bits more than its double has.
double round_quotient(LongInteger top, LongInteger bottom) {
  using Limits = std::numeric_limits<double>;
  constexpr int kLeastBit = Limits::min_exponent - Limits::digits;
  const std::int64_t magnitude = static_cast<std::int64_t>(msb(top)) - static_cast<std::int64_t>(msb(bottom));
  if (magnitude > Limits::max_exponent) return Limits::infinity();
  const auto unit = static_cast<int>(std::max<std::int64_t>(magnitude - Limits::digits, kLeastBit) - 2);
  (unit < 0 ? top : bottom) <<= std::abs(unit);
  LongInteger quotient;
  LongInteger remainder;
  precise::divide_qr(top, bottom, quotient, remainder);

  const std::uint64_t bits = quotient.convert_to<std::uint64_t>() | (remainder != 0 ? 1 : 0);
  const int dropped = std::max(static_cast<int>(std::bit_width(bits)) - Limits::digits, 2);
  const std::uint64_t kept = bits >> dropped;
  const std::uint64_t rest = bits - (kept << dropped);
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1);
  const bool goes_up = rest > half || (rest == half && kept % 2 == 1);
  return std::ldexp(static_cast<double>(kept + (goes_up ? 1 : 0)), unit + dropped);
}

}  // namespace

/// It is not reduced, and either part may be negative.
struct LongFraction {
  LongInteger top;
  LongInteger bottom;

  static LongFraction of(const LongInteger& coefficient, int exponent, Wide divisor) {
    return {shifted(coefficient, std::max(exponent, 0)), shifted(divisor, std::max(-exponent, 0))};
  }
  std::size_t words() const { return top.backend().size() + bottom.backend().size(); }
};

std::shared_ptr<const LongFraction> long_fraction_of(const Fraction& fraction) {
  const auto [coefficient, exponent] = fraction.dividend;
  return std::make_shared<LongFraction>(LongFraction::of(coefficient, exponent, fraction.divisor));
}

std::shared_ptr<const LongFraction> apply_long(Operation operation, const LongFraction& left, const LongFraction& right,
                                               store::Budget& budget) {
  budget.tick(left.words() * right.words());
  const auto fraction = [](LongInteger top, LongInteger bottom) {
    return std::make_shared<LongFraction>(LongFraction{std::move(top), std::move(bottom)});
  };
  if (operation == Operation::multiply) return fraction(left.top * right.top, left.bottom * right.bottom);
  if (operation == Operation::divide) return fraction(left.top * right.bottom, left.bottom * right.top);
  const LongInteger term = operation == Operation::add ? right.top : -right.top;
  if (left.bottom == right.bottom) return fraction(left.top + term, left.bottom);
  return fraction(left.top * right.bottom + term * left.bottom, left.bottom * right.bottom);
}

bool is_zero(const LongFraction& fraction) { return fraction.top == 0; }

double to_double(const LongFraction& fraction) {
  if (is_zero(fraction)) return 0;
  const double magnitude = round_quotient(abs(fraction.top), abs(fraction.bottom));
  return (fraction.top < 0) != (fraction.bottom < 0) ? 0 - magnitude : magnitude;
}

std::optional<Wide> to_whole(const LongFraction& fraction) {
  const LongInteger magnitude = abs(fraction.top);
  if (magnitude > std::numeric_limits<std::uint64_t>::max()) return std::nullopt;
  return Wide{magnitude.convert_to<std::uint64_t>()} * (fraction.top < 0 ? -1 : 1);
}

double long_quotient(std::span<const Decimal> terms, Decimal divisor) {
  std::map<int, LongInteger> by_exponent;
  for (const Decimal& term : terms) by_exponent[term.exponent] += term.coefficient;
  const int exponent = by_exponent.begin()->first;
  LongInteger sum;
  for (const auto& [own_exponent, part] : by_exponent) sum += shifted(part, own_exponent - exponent);
  return to_double(LongFraction::of(sum, exponent - divisor.exponent, divisor.coefficient));
}

std::pair<double, double> long_divide_down(Decimal dividend, Decimal divisor) {
  const int exponent = std::min(dividend.exponent, divisor.exponent);
  const auto [quotient, remainder] = divide_down(shifted(dividend.coefficient, dividend.exponent - exponent),
                                                 shifted(divisor.coefficient, divisor.exponent - exponent));
  return {to_double(quotient.str(), 0), to_double(remainder.str(), exponent)};
}

double long_square_root(Decimal number) {
  const int places = 2 * kExtraDigits + (number.exponent % 2 == 0 ? 0 : 1);
  LongInteger remainder;
  const LongInteger root = precise::sqrt(shifted(number.coefficient, places), remainder);
  // A last digit of 1 stands for what was cut off, so that a root just past halfway does not round as a tie.
  return to_double(root.str() + (remainder == 0 ? '0' : '1'), (number.exponent - places) / 2 - 1);
}

double long_power(Decimal base, Decimal exponent) {
  return round_long(precise::pow(long_float_of(base), long_float_of(exponent)));
}

double long_exponential(Decimal number) { return round_long(precise::exp(long_float_of(number))); }

double long_logarithm(Decimal number) { return round_long(precise::log(long_float_of(number))); }

}  // namespace jertl::engine
