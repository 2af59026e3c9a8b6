// Works on 128-bit coefficients where they suffice, and else on long decimals.
#include "engine/eval/numbers/arithmetic.hpp"

#include <algorithm>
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

/// Adds `term` to `sum`, unless the result would not fit.
bool accumulate(Decimal& sum, Decimal term) {
  Wide total = 0;
  if (!align(sum, term) || __builtin_add_overflow(sum.coefficient, term.coefficient, &total)) return false;
  sum.coefficient = total;
  return true;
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

/// The sum of the numbers among `elements`, divided by `divisor`.
Value mean_of(Runtime& runtime, std::span<const Value> elements, Wide divisor) {
  Pool& pool = runtime.pool();
  const auto term_of = [&](Value element) { return element.is_null() ? Decimal{} : decimal_of(pool, element); };
  Decimal sum;
  if (std::ranges::all_of(elements, [&](Value element) { return accumulate(sum, term_of(element)); })) {
    return float_in_range(pool, to_double(Fraction{sum, divisor}));
  }
  runtime.budget().reserve(elements.size() * sizeof(Decimal));
  std::vector<Decimal> terms(elements.size());
  std::ranges::transform(elements, terms.begin(), term_of);
  return float_in_range(pool, long_quotient(terms, {divisor, 0}));
}

/// How many of `elements` are numbers. Nothing, after an error, unless the others are null.
std::optional<std::size_t> count_numbers(Runtime& runtime, const char* function, std::span<const Value> elements) {
  std::size_t count = 0;
  for (const Value element : elements) {
    if (element.is_number()) {
      ++count;
    } else if (!element.is_null()) {
      runtime.fail("`{}` needs numbers, not {}", function, element);
      return std::nullopt;
    }
  }
  return count;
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

Value sum_of(Runtime& runtime, std::span<const Value> elements) {
  Pool& pool = runtime.pool();
  Wide whole = 0;
  bool has_float = false;
  for (const Value element : elements) {
    if (element.is_null()) continue;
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
  const std::optional<std::size_t> count = count_numbers(runtime, "avg", elements);
  if (!count) return Value::none();
  return *count == 0 ? Value::null() : mean_of(runtime, elements, *count);
}

Value median_of(Runtime& runtime, std::span<const Value> elements) {
  const std::optional<std::size_t> count = count_numbers(runtime, "median", elements);
  if (!count) return Value::none();
  if (*count == 0) return Value::null();
  runtime.budget().reserve(elements.size_bytes());
  std::vector<Value> numbers(*count);
  std::ranges::copy_if(elements, numbers.begin(), &Value::is_number);
  const auto less = [&](Value left, Value right) { return std::is_lt(runtime.pool().compare(left, right)); };
  const auto upper = numbers.begin() + std::ssize(numbers) / 2;
  std::nth_element(numbers.begin(), upper, numbers.end(), less);
  const Value lower = *count % 2 == 1 ? *upper : *std::max_element(numbers.begin(), upper, less);
  return mean_of(runtime, std::array{lower, *upper}, 2);
}

}  // namespace jertl::engine
