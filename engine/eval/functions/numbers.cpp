// The built-in functions on numbers.
#include <cmath>
#include <limits>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/numbers/arithmetic.hpp"
#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {
namespace {

/// No number has a digit this far from the point.
int places_of(const Pool& pool, Value places) {
  constexpr Wide kFarthest = 1000;
  return static_cast<int>(std::clamp(pool.as_integer(places), -kFarthest, kFarthest));
}

Value unless_rounded_away(Runtime& runtime, Value rounded, Value number) {
  return rounded.is_none() ? runtime.fail("rounding {} overflows", number) : rounded;
}

template <Rounding kRounding>
Value round_to_integer(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  const Decimal rounded = round_to(decimal_of(pool, arguments[0]), 0, kRounding);
  return unless_rounded_away(runtime, integer_in_range(pool, to_whole(rounded)), arguments[0]);
}

Decimal rounded_argument(const Pool& pool, Arguments arguments, Rounding rounding) {
  return round_to(decimal_of(pool, arguments[0]), places_of(pool, arguments[1]), rounding);
}

template <Rounding kRounding>
Value round_to_places(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  const Decimal rounded = rounded_argument(pool, arguments, kRounding);
  const Value result = pool.is_float(arguments[0]) ? float_in_range(pool, to_double(rounded))
                                                   : integer_in_range(pool, to_whole(rounded));
  return unless_rounded_away(runtime, result, arguments[0]);
}

Value call_fixed(Runtime& runtime, Arguments arguments) {
  constexpr Wide kBeyondAnyMemory = Wide{1} << 56;
  const Pool& pool = runtime.pool();
  const auto [coefficient, exponent] = rounded_argument(pool, arguments, Rounding::half_away);
  const auto places = static_cast<std::size_t>(std::clamp<Wide>(pool.as_integer(arguments[1]), 0, kBeyondAnyMemory));
  runtime.budget().reserve(2 * places);

  std::string text = digits_of(coefficient < 0 ? -coefficient : coefficient);
  if (coefficient != 0) text.append(static_cast<std::size_t>(static_cast<std::int64_t>(places) + exponent), '0');
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  if (places > 0) text.insert(text.size() - places, 1, '.');
  if (coefficient < 0) text.insert(0, 1, '-');
  return make_string(runtime, text);
}

Value call_abs(Runtime& runtime, Arguments arguments) {
  return std::signbit(runtime.pool().as_double(arguments[0])) ? negate_number(runtime, arguments[0]) : arguments[0];
}

Value call_div(Runtime& runtime, Arguments arguments) { return floor_quotient(runtime, arguments[0], arguments[1]); }

Value call_sqrt(Runtime& runtime, Arguments arguments) {
  constexpr double kExactUpTo = 1e15;
  Pool& pool = runtime.pool();
  const double number = pool.as_double(arguments[0]);
  if (number < 0) return runtime.fail("`sqrt` needs a number that is not negative, not {}", arguments[0]);
  const bool is_exact = number < kExactUpTo && number == std::floor(number);
  return pool.floating(is_exact ? std::sqrt(number) : long_square_root(decimal_of(pool, arguments[0])));
}

// `exp` and `log` give the double nearest to the true value, so every machine gives the same. An estimate in long
// double settles that unless it lies too near the middle of two doubles (Ziv's strategy).

constexpr long double kEstimateError = 4 * std::numeric_limits<long double>::epsilon();

long double estimate_of(Decimal number) {
  return static_cast<long double>(number.coefficient) * std::pow(10.0L, number.exponent);
}

double settled(Runtime& runtime, long double estimate, long double error, double (*work_out)(Decimal), Decimal number) {
  constexpr std::size_t kTicksPerLongFunction = 1000;
  const auto lowest = static_cast<double>(estimate - error);
  if (lowest == static_cast<double>(estimate + error)) return lowest;
  runtime.budget().tick(kTicksPerLongFunction);
  return work_out(number);
}

Value call_exp(Runtime& runtime, Arguments arguments) {
  constexpr double kFarOutOfRange = 800;
  Pool& pool = runtime.pool();
  const double power = pool.as_double(arguments[0]);
  if (power < -kFarOutOfRange) return pool.floating(0);
  Value result;
  if (power < kFarOutOfRange) {
    const Decimal number = decimal_of(pool, arguments[0]);
    const long double estimate = std::exp(estimate_of(number));
    const long double error = estimate * kEstimateError * (1 + std::abs(power));
    result = float_in_range(pool, settled(runtime, estimate, error, long_exponential, number));
  }
  return result.is_none() ? runtime.fail("`exp` of {} overflows a float", arguments[0]) : result;
}

Value call_log(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  const double given = pool.as_double(arguments[0]);
  if (given <= 0) return runtime.fail("`log` needs a number above zero, not {}", arguments[0]);
  if (given == 1) return pool.floating(0);
  const Decimal number = decimal_of(pool, arguments[0]);
  const long double estimate = std::log(estimate_of(number));
  return pool.floating(settled(runtime, estimate, kEstimateError * (1 + std::abs(estimate)), long_logarithm, number));
}

constexpr auto kNumberFunctions = std::to_array<Builtin>({
    {"floor", {Takes::number}, round_to_integer<Rounding::down>},
    {"ceil", {Takes::number}, round_to_integer<Rounding::up>},
    {"round", {Takes::number}, round_to_integer<Rounding::half_away>},
    {"round_even", {Takes::number}, round_to_integer<Rounding::half_even>},
    {"floor", {Takes::number, Takes::integer}, round_to_places<Rounding::down>},
    {"ceil", {Takes::number, Takes::integer}, round_to_places<Rounding::up>},
    {"round", {Takes::number, Takes::integer}, round_to_places<Rounding::half_away>},
    {"round_even", {Takes::number, Takes::integer}, round_to_places<Rounding::half_even>},
    {"fixed", {Takes::number, Takes::integer}, call_fixed},
    {"abs", {Takes::number}, call_abs},
    {"div", {Takes::number, Takes::number}, call_div},
    {"sqrt", {Takes::number}, call_sqrt},
    {"exp", {Takes::number}, call_exp},
    {"log", {Takes::number}, call_log},
});

}  // namespace

std::span<const Builtin> number_functions() { return kNumberFunctions; }

}  // namespace jertl::engine
