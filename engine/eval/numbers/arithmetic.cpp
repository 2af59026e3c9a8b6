// The operators on two numbers. They work on 128-bit coefficients where those suffice, and else on long decimals.
#include "engine/eval/numbers/arithmetic.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

bool are_integers(const Pool& pool, Value left, Value right) { return !pool.is_float(left) && !pool.is_float(right); }

/// Gives `result`, or fails if it is none().
Value unless_overflow(Runtime& runtime, Value result, Value left, const char* symbol, Value right) {
  if (!result.is_none()) return result;
  if (!are_integers(runtime.pool(), left, right))
    return runtime.fail("{} {} {} overflows a float", left, symbol, right);
  return runtime.fail("{} {} {} overflows: integers go from -2^63 to 2^64-1\n`to_float` gives a wider range", left,
                      symbol, right);
}

bool is_zero(const Pool& pool, Value number) { return pool.as_double(number) == 0; }

Value floor_division(Runtime& runtime, Value left, Value right, bool wants_quotient) {
  Pool& pool = runtime.pool();
  if (is_zero(pool, right)) return refuse_zero_divisor(runtime, left);
  Decimal dividend = decimal_of(pool, left);
  Decimal divisor = decimal_of(pool, right);
  if (!align(dividend, divisor)) {
    const auto [quotient, remainder] = long_divide_down(dividend, divisor);
    return unless_overflow(runtime, float_in_range(pool, wants_quotient ? quotient : remainder), left, "/", right);
  }
  const auto [quotient, remainder] = divide_down(dividend.coefficient, divisor.coefficient);
  const Decimal result = wants_quotient ? Decimal{quotient, 0} : Decimal{remainder, divisor.exponent};
  if (!are_integers(pool, left, right)) return pool.floating(to_double(result));
  return unless_overflow(runtime, integer_in_range(pool, result.coefficient), left, "/", right);
}

/// By squaring; nothing if it does not fit.
std::optional<Wide> whole_power(Wide base, Wide exponent) {
  Wide result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1 && __builtin_mul_overflow(result, base, &result)) return {};
    if (exponent > 1 && __builtin_mul_overflow(base, base, &base)) return {};
  }
  return result;
}

/// The power of the base's magnitude, which is not zero.
double magnitude_to_power(Runtime& runtime, Value base, Value exponent) {
  constexpr double kFarOutOfRange = 400;  // as a power of ten
  constexpr std::size_t kTicksPerLongPower = 1000;
  const Pool& pool = runtime.pool();
  const double times = pool.as_double(exponent);
  const double magnitude = times * std::log10(std::abs(pool.as_double(base)));
  if (magnitude == 0) return 1;
  if (std::abs(magnitude) > kFarOutOfRange) return magnitude > 0 ? std::numeric_limits<double>::infinity() : 0;

  Decimal root = decimal_of(pool, base);
  if (root.coefficient < 0) root.coefficient = -root.coefficient;
  if (exponent.is_small() && exponent.small() >= 0 && times < kFarOutOfRange) {
    const auto exact = whole_power(root.coefficient, exponent.small());
    if (exact) return to_double(Decimal{*exact, root.exponent * static_cast<int>(exponent.small())});
  }
  runtime.budget().tick(kTicksPerLongPower);
  return long_power(root, decimal_of(pool, exponent));
}

}  // namespace

const char* symbol_of(Operation operation) {
  static constexpr std::array kSymbols{"+", "-", "*", "/"};
  return kSymbols[static_cast<std::size_t>(operation)];
}

Value refuse_zero_divisor(Runtime& runtime, Value dividend) { return runtime.fail("division of {} by zero", dividend); }

Value calculate(Runtime& runtime, Operation operation, Value left, Value right) {
  Pool& pool = runtime.pool();
  if (operation == Operation::divide && is_zero(pool, right)) return refuse_zero_divisor(runtime, left);
  Exact result(pool, left);
  result.apply(operation, Exact(pool, right), runtime.budget());
  return unless_overflow(runtime, result.rounded(pool), left, symbol_of(operation), right);
}

Value floor_quotient(Runtime& runtime, Value left, Value right) { return floor_division(runtime, left, right, true); }

Value floor_remainder(Runtime& runtime, Value left, Value right) { return floor_division(runtime, left, right, false); }

Value raise_to_power(Runtime& runtime, Value base, Value exponent) {
  Pool& pool = runtime.pool();
  const double root = pool.as_double(base);
  const double times = pool.as_double(exponent);
  if (are_integers(pool, base, exponent) && times >= 0) {
    const auto power = whole_power(pool.as_integer(base), pool.as_integer(exponent));
    return unless_overflow(runtime, integer_in_range(pool, power), base, "^", exponent);
  }
  if (root == 0 && times < 0) return runtime.fail("{} ^ {} is a division by zero", base, exponent);
  if (root == 0) return pool.floating(times == 0 ? 1 : 0);
  if (root < 0 && times != std::floor(times)) return runtime.fail("{} ^ {} is not a real number", base, exponent);

  const bool is_odd = pool.is_float(exponent) ? std::fmod(times, 2) != 0 : pool.as_integer(exponent) % 2 != 0;
  const double magnitude = magnitude_to_power(runtime, base, exponent);
  const double power = root < 0 && is_odd ? 0 - magnitude : magnitude;
  return unless_overflow(runtime, float_in_range(pool, power), base, "^", exponent);
}

Value negate_number(Runtime& runtime, Value number) {
  Pool& pool = runtime.pool();
  if (pool.is_float(number)) return pool.floating(0 - pool.as_double(number));
  return calculate(runtime, Operation::subtract, Value::small(0), number);
}

}  // namespace jertl::engine
