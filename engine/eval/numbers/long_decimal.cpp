// The slow path of arithmetic, on Boost.Multiprecision.
#include "engine/eval/numbers/long_decimal.hpp"

#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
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

/// A last digit of 1 stands for what was cut off, so that a result just past halfway does not round as a tie.
double round_long(const LongInteger& coefficient, int exponent, bool is_exact) {
  return to_double(coefficient.str() + (is_exact ? '0' : '1'), exponent - 1);
}

LongFloat long_float_of(Decimal number) {
  return LongFloat(digits_of(number.coefficient) + 'e' + std::to_string(number.exponent));
}

}  // namespace

double long_quotient(std::span<const Decimal> terms, Decimal divisor) {
  std::map<int, LongInteger> by_exponent;
  for (const Decimal& term : terms) by_exponent[term.exponent] += term.coefficient;
  const int exponent = by_exponent.begin()->first - kExtraDigits;
  LongInteger sum;
  for (const auto& [own_exponent, part] : by_exponent) sum += shifted(part, own_exponent - exponent);

  LongInteger quotient;
  LongInteger remainder;
  precise::divide_qr(sum, LongInteger(divisor.coefficient), quotient, remainder);
  return round_long(quotient, exponent - divisor.exponent, remainder == 0);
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
  return round_long(root, (number.exponent - places) / 2, remainder == 0);
}

double long_power(Decimal base, Decimal exponent) {
  constexpr int kDigitsKept = 44;
  std::string text =
      precise::pow(long_float_of(base), long_float_of(exponent)).str(kDigitsKept, std::ios_base::scientific);
  const std::size_t mark = text.find('e');
  const int power_of_ten = std::stoi(text.substr(mark + 1));
  text.resize(mark);
  std::erase(text, '.');
  const int places = static_cast<int>(text.size()) - 1;
  return to_double(std::move(text), power_of_ten - places);
}

}  // namespace jertl::engine
