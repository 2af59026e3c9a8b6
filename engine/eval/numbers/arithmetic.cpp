// Works on 128-bit coefficients where they suffice, and else on long decimals.
#include "engine/eval/numbers/arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

constexpr Decimal kDecimalOne{1, 0};

bool are_integers(const Pool& pool, Value left, Value right) { return !pool.is_float(left) && !pool.is_float(right); }

/// Gives `result`, or fails if it is none().
Value unless_overflow(Runtime& runtime, Value result, Value left, const char* symbol, Value right) {
  if (!result.is_none()) return result;
  if (!are_integers(runtime.pool(), left, right))
    return runtime.fail("{} {} {} overflows a float", left, symbol, right);
  return runtime.fail("{} {} {} overflows: integers go from -2^63 to 2^64-1\n`to_float` gives a wider range", left,
                      symbol, right);
}

Value refuse_zero_divisor(Runtime& runtime, Value left) { return runtime.fail("division of {} by zero", left); }

bool is_zero(const Pool& pool, Value number) { return pool.as_double(number) == 0; }

/// Adds `term` to `sum`, unless the result would not fit.
bool accumulate(Decimal& sum, Decimal term) {
  Wide total = 0;
  if (!align(sum, term) || __builtin_add_overflow(sum.coefficient, term.coefficient, &total)) return false;
  sum.coefficient = total;
  return true;
}

Value signed_sum(Pool& pool, Value left, Value right, int sign) {
  if (are_integers(pool, left, right)) {
    return integer_in_range(pool, pool.as_integer(left) + sign * pool.as_integer(right));
  }
  std::array terms{decimal_of(pool, left), decimal_of(pool, right)};
  terms[1].coefficient *= sign;
  return float_in_range(pool, accumulate(terms[0], terms[1]) ? to_double(terms[0]) : long_quotient(terms, kDecimalOne));
}

double nearest_quotient(const Decimal dividend, const Decimal divisor) {
  constexpr Wide kExact = Wide{1} << 53;
  const auto is_exact = [](Decimal number) { return number.coefficient <= kExact && number.coefficient >= -kExact; };
  Decimal top = dividend;
  Decimal bottom = divisor;
  if (!align(top, bottom) || !is_exact(top) || !is_exact(bottom)) return long_quotient({&dividend, 1}, divisor);
  return static_cast<double>(top.coefficient) / static_cast<double>(bottom.coefficient) + 0.0;
}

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

/// The sum of `elements`, which are numbers, divided by `divisor`.
Value mean_of(Runtime& runtime, std::span<const Value> elements, Wide divisor) {
  Pool& pool = runtime.pool();
  Decimal sum;
  if (std::ranges::all_of(elements, [&](Value element) { return accumulate(sum, decimal_of(pool, element)); })) {
    return float_in_range(pool, divisor == 1 ? to_double(sum) : nearest_quotient(sum, {divisor, 0}));
  }
  runtime.budget().reserve(elements.size() * sizeof(Decimal));
  std::vector<Decimal> terms(elements.size());
  std::ranges::transform(elements, terms.begin(), [&](Value element) { return decimal_of(pool, element); });
  return float_in_range(pool, long_quotient(terms, {divisor, 0}));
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

Value add_numbers(Runtime& runtime, Value left, Value right) {
  return unless_overflow(runtime, signed_sum(runtime.pool(), left, right, 1), left, "+", right);
}

Value subtract_numbers(Runtime& runtime, Value left, Value right) {
  return unless_overflow(runtime, signed_sum(runtime.pool(), left, right, -1), left, "-", right);
}

Value multiply_numbers(Runtime& runtime, Value left, Value right) {
  Pool& pool = runtime.pool();
  const Decimal first = decimal_of(pool, left);
  const Decimal second = decimal_of(pool, right);
  Decimal product{0, first.exponent + second.exponent};
  Value result;
  // A float has at most 17 digits, so only two integers can overflow here.
  if (!__builtin_mul_overflow(first.coefficient, second.coefficient, &product.coefficient)) {
    result = are_integers(pool, left, right) ? integer_in_range(pool, product.coefficient)
                                             : float_in_range(pool, to_double(product));
  }
  return unless_overflow(runtime, result, left, "*", right);
}

Value divide_numbers(Runtime& runtime, Value left, Value right) {
  Pool& pool = runtime.pool();
  if (is_zero(pool, right)) return refuse_zero_divisor(runtime, left);
  const double quotient = nearest_quotient(decimal_of(pool, left), decimal_of(pool, right));
  return unless_overflow(runtime, float_in_range(pool, quotient), left, "/", right);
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
  return subtract_numbers(runtime, Value::small(0), number);
}

Value sum_of(Runtime& runtime, std::span<const Value> elements) {
  Pool& pool = runtime.pool();
  Wide whole = 0;
  bool has_float = false;
  for (const Value element : elements) {
    if (!element.is_number()) return runtime.fail("`sum` needs numbers, not {}", element);
    if (pool.is_float(element)) {
      has_float = true;
    } else {
      whole += pool.as_integer(element);
    }
  }
  const Value sum = has_float ? mean_of(runtime, elements, 1) : integer_in_range(pool, whole);
  return sum.is_none() ? runtime.fail("the sum overflows {}", has_float ? "a float" : "an integer") : sum;
}

Value average_of(Runtime& runtime, std::span<const Value> elements) {
  if (elements.empty()) return Value::null();
  const auto stray = std::ranges::find_if_not(elements, [](Value element) { return element.is_number(); });
  if (stray != elements.end()) return runtime.fail("`avg` needs numbers, not {}", *stray);
  return mean_of(runtime, elements, elements.size());
}

}  // namespace jertl::engine
