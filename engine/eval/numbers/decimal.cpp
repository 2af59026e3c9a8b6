// Between doubles and decimals. Both ways, amounts of a few digits take one floating-point operation: it is correctly
// rounded when its operands are exact, and no two decimals of 15 digits share a double.
#include "engine/eval/numbers/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace jertl::engine {
namespace {

constexpr int kMostWideDigits = 38;
constexpr int kMostExactPower = 22;
constexpr Wide kExactInDouble = Wide{1} << 53;
constexpr double kShortLimit = 1e15;

template <class Number, int kLast>
constexpr std::array<Number, kLast + 1> powers_of_ten() {
  std::array<Number, kLast + 1> powers{1};
  for (std::size_t index = 1; index < powers.size(); ++index) powers[index] = powers[index - 1] * 10;
  return powers;
}
constexpr auto kWidePowers = powers_of_ten<Wide, kMostWideDigits>();
constexpr auto kExactPowers = powers_of_ten<double, kMostExactPower>();

Decimal shortest_spelling(double number) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), std::abs(number), std::chars_format::scientific).ptr;
  const char* next = text.data();
  std::int64_t coefficient = 0;
  int digits = 0;
  for (; *next != 'e'; ++next) {
    if (*next == '.') continue;
    coefficient = coefficient * 10 + (*next - '0');
    ++digits;
  }
  int exponent = 0;
  std::from_chars(next + (next[1] == '+' ? 2 : 1), end, exponent);
  return {number < 0 ? -coefficient : coefficient, exponent - (digits - 1)};
}

/// Multiplies by 10^places, leaving room to add another such number.
bool shift_left(Wide& coefficient, int places) {
  constexpr int kRoomyDigits = kMostWideDigits - 1;
  if (coefficient == 0) return true;
  if (places > kRoomyDigits) return false;
  const Wide limit = kWidePowers[kRoomyDigits - places];
  if (coefficient >= limit || coefficient <= -limit) return false;
  coefficient *= kWidePowers[places];
  return true;
}

}  // namespace

Value integer_in_range(Pool& pool, std::optional<Wide> number) {
  const bool fits = number && *number >= std::numeric_limits<std::int64_t>::min() &&
                    *number <= std::numeric_limits<std::uint64_t>::max();
  return fits ? pool.integer(*number) : Value::none();
}

Value float_in_range(Pool& pool, double number) {
  return std::isfinite(number) ? pool.floating(number) : Value::none();
}

Decimal decimal_of(const Pool& pool, Value number) {
  if (!pool.is_float(number)) return {pool.as_integer(number), 0};
  const double value = pool.as_double(number);
  for (const int places : {2, 6}) {
    const double scaled = value * kExactPowers[places];
    if (std::abs(scaled) >= kShortLimit) break;
    const auto coefficient = static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
    if (static_cast<double>(coefficient) / kExactPowers[places] == value) return {coefficient, -places};
  }
  return shortest_spelling(value);
}

double to_double(Decimal number) {
  const auto [coefficient, exponent] = number;
  if (coefficient > kExactInDouble || coefficient < -kExactInDouble || std::abs(exponent) > kMostExactPower) {
    return to_double(digits_of(coefficient), exponent);
  }
  const auto exact = static_cast<double>(static_cast<std::int64_t>(coefficient));
  return exponent < 0 ? exact / kExactPowers[-exponent] : exact * kExactPowers[exponent];
}

double to_double(std::string digits, int exponent) {
  const bool is_large = static_cast<int>(digits.size()) + exponent > 0;
  digits += 'e';
  digits += std::to_string(exponent);
  double result = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), result).ec == std::errc()) return result;
  return is_large ? std::numeric_limits<double>::infinity() : 0.0;
}

bool align(Decimal& left, Decimal& right) {
  if (left.exponent == right.exponent) return true;
  Decimal& coarse = left.exponent > right.exponent ? left : right;
  const int exponent = std::min(left.exponent, right.exponent);
  if (!shift_left(coarse.coefficient, coarse.exponent - exponent)) return false;
  coarse.exponent = exponent;
  return true;
}

Decimal round_to(Decimal number, int places, Rounding rounding) {
  const int dropped = -places - number.exponent;
  if (dropped <= 0) return number;
  const Wide unit = kWidePowers[std::min(dropped, kMostWideDigits - 1)];
  const auto [floor, rest] = divide_down(number.coefficient, unit);
  const bool tie_goes_up = rounding == Rounding::half_even ? floor % 2 != 0 : number.coefficient > 0;
  const bool past_half = 2 * rest > unit || (2 * rest == unit && tie_goes_up);
  const bool goes_up = rounding == Rounding::up ? rest != 0 : rounding != Rounding::down && past_half;
  return {floor + (goes_up ? 1 : 0), -places};
}

std::optional<Wide> to_whole(Decimal number) {
  if (!shift_left(number.coefficient, number.exponent)) return {};
  return number.coefficient;
}

std::string digits_of(Wide number) {
  constexpr int kDigitsInWord = 18;
  const Wide high = number / kWidePowers[kDigitsInWord];
  const auto low = static_cast<std::int64_t>(number % kWidePowers[kDigitsInWord]);
  if (high == 0) return std::to_string(low);
  const std::string tail = std::to_string(std::abs(low));
  return digits_of(high).append(kDigitsInWord - tail.size(), '0').append(tail);
}

}  // namespace jertl::engine
