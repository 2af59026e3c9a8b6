// `sum`, `avg` and `median`.
#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "engine/eval/numbers/arithmetic.hpp"
#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

/// Adds `term` to `sum`, unless the result would not fit.
bool accumulate(Decimal& sum, Decimal term) {
  Wide total = 0;
  if (!align(sum, term) || __builtin_add_overflow(sum.coefficient, term.coefficient, &total)) return false;
  sum.coefficient = total;
  return true;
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
