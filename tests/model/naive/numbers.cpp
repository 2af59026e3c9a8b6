#include "tests/model/naive/numbers.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace jertl::naive {
namespace {

Number power_of_ten(int exponent) {
  const Integer power = pow(Integer(10), static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? Number{1, power} : Number{power};
}

Integer floor_of(const Integer& top, const Integer& bottom) {
  const Integer quotient = top / bottom;
  return quotient * bottom != top && (top < 0) != (bottom < 0) ? quotient - 1 : quotient;
}

/// The middle of two doubles has at most 1,075 places, and one more digit tells whether anything follows them.
double nearest_double(const Number& number) {
  constexpr int kPlaces = 1075;
  constexpr std::int64_t kWholeInDouble = std::int64_t{1} << 53;
  if (abs(number.top) < kWholeInDouble && number.bottom < kWholeInDouble) {
    return number.top.convert_to<double>() / number.bottom.convert_to<double>();
  }
  static const Integer scale = power_of_ten(kPlaces).top;
  const Integer scaled = number.top * scale;
  const std::string text =
      fmt::format("{}{}e-{}", (scaled / number.bottom).str(), scaled % number.bottom == 0 ? 0 : 1, kPlaces + 1);
  return std::strtod(text.c_str(), nullptr) + 0.0;
}

}  // namespace

Number number_of(const Json& value) {
  if (value.is_int64()) return {value.get_int64()};
  if (value.is_uint64()) return {value.get_uint64()};
  if (!value.is_double()) throw Failure("arithmetic needs numbers");
  std::array<char, 32> room{};
  const std::string text(
      room.data(), std::to_chars(room.begin(), room.end(), value.get_double(), std::chars_format::scientific).ptr);
  std::string digits = text.substr(0, text.find('e'));
  const int places = digits.find('.') == std::string::npos ? 0 : static_cast<int>(digits.size() - digits.find('.') - 1);
  std::erase(digits, '.');
  const Number scale = power_of_ten(std::stoi(text.substr(text.find('e') + 1)) - places);
  return {std::stoll(digits) * scale.top, scale.bottom, true};
}

Json rounded(const Number& number) {
  if (number.is_float) {
    const double nearest = nearest_double(number);
    if (std::isinf(nearest)) throw Failure("a float overflows");
    return nearest;
  }
  const Integer whole = number.top / number.bottom;
  if (whole < std::numeric_limits<std::int64_t>::min() || whole > std::numeric_limits<std::uint64_t>::max()) {
    throw Failure("an integer overflows");
  }
  if (whole > std::numeric_limits<std::int64_t>::max()) return whole.convert_to<std::uint64_t>();
  return whole.convert_to<std::int64_t>();
}

Number calculate(lang::BinaryOperator op, const Number& left, const Number& right) {
  using enum lang::BinaryOperator;
  const bool is_float = left.is_float || right.is_float;
  const Integer one = left.top * right.bottom;
  const Integer other = right.top * left.bottom;
  const Integer bottom = left.bottom * right.bottom;
  if (op == add) return {one + other, bottom, is_float};
  if (op == subtract) return {one - other, bottom, is_float};
  if (op == multiply) return {left.top * right.top, bottom, is_float};
  if (op != divide && op != remainder) throw std::logic_error("the naive evaluator lacks this operator");
  if (other == 0) throw Failure("division by zero");
  if (op == remainder) return {one - other * floor_of(one, other), bottom, is_float};
  return {other < 0 ? -one : one, abs(other), true};
}

Number round_to_places(const std::string& function, const Number& number, int places) {
  const Number scaled = calculate(lang::BinaryOperator::multiply, number, power_of_ten(places));
  const Integer below = floor_of(scaled.top, scaled.bottom);
  const Integer twice_the_rest = 2 * (scaled.top - below * scaled.bottom);
  const bool tie_goes_up = function == "round" ? below >= 0 : below % 2 != 0;
  bool goes_up = twice_the_rest == scaled.bottom ? tie_goes_up : twice_the_rest > scaled.bottom;
  if (function == "floor" || function == "ceil") goes_up = function == "ceil" && twice_the_rest != 0;
  return calculate(lang::BinaryOperator::multiply, {goes_up ? below + 1 : below, 1, number.is_float},
                   power_of_ten(-places));
}

}  // namespace jertl::naive
