#include "engine/join/aggregate/tally.hpp"

#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

bool add_to(Decimal& sum, Decimal term) {
  return align(sum, term) && !__builtin_add_overflow(sum.coefficient, term.coefficient, &sum.coefficient);
}

}  // namespace

void Tally::count(const Pool& pool, Total total, Value element, int sign) {
  const bool adds_up = total == Total::sum || total == Total::avg;
  elements += sign;
  if (element.is_none() || (adds_up && !element.is_number() && !element.is_null())) {
    errors += sign;
  } else if (total == Total::min || total == Total::max) {
    (total == Total::min ? least : greatest) = element;
  } else if (adds_up && element.is_number()) {
    numbers += sign;
    if (pool.is_float(element)) floats += sign;
    const Decimal term = decimal_of(pool, element);
    is_too_long = is_too_long || !add_to(sum, {sign * term.coefficient, term.exponent});
  }
}

void Tally::add(const Pool& pool, const Tally& other) {
  elements += other.elements;
  numbers += other.numbers;
  floats += other.floats;
  errors += other.errors;
  is_too_long = is_too_long || other.is_too_long || (other.numbers > 0 && !add_to(sum, other.sum));
  if (!other.least.is_none() && (least.is_none() || std::is_lt(pool.compare(other.least, least)))) least = other.least;
  if (!other.greatest.is_none() && (greatest.is_none() || std::is_gt(pool.compare(other.greatest, greatest)))) {
    greatest = other.greatest;
  }
}

Value Tally::total(Pool& pool, Total total) const {
  if (errors > 0 || is_too_long) return Value::none();
  if (total == Total::count) return pool.integer(elements);
  if (total == Total::min || total == Total::max) {
    return elements == 0 ? Value::null() : total == Total::min ? least : greatest;
  }
  if (total == Total::avg)
    return numbers == 0 ? Value::null() : float_in_range(pool, long_quotient({&sum, 1}, {numbers}));
  return floats > 0 ? float_in_range(pool, to_double(sum))
                    : integer_in_range(pool, to_whole(round_to(sum, 0, Rounding::down)));
}

}  // namespace jertl::engine
