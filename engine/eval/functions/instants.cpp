// The built-in functions on instants and zones. An instant is a number of nanoseconds since 1970 here.
#include <cmath>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/dates.hpp"
#include "engine/eval/functions/zones.hpp"
#include "engine/eval/numbers/exact.hpp"

namespace jertl::engine {
namespace {

namespace chrono = std::chrono;

constexpr int kNanosecondPlaces = 9;
constexpr Wide kNanosecondsInSecond = 1'000'000'000;
constexpr Wide kNanosecondsInDay = kNanosecondsInSecond * 24 * 60 * 60;

/// More than 10,000 years lead out of range from any date, so a longer time is cut short.
Wide nanoseconds_in(const Pool& pool, Value seconds) {
  constexpr std::int64_t kLongest = 400'000'000'000;
  if (const double size = pool.as_double(seconds); std::abs(size) > kLongest) {
    return kNanosecondsInSecond * (size < 0 ? -kLongest : kLongest);
  }
  Decimal number = decimal_of(pool, seconds);
  number.exponent += kNanosecondPlaces;
  return to_whole(round_to(number, 0, Rounding::half_even)).value_or(0);
}

chrono::seconds whole_seconds_of(Wide instant) {
  return chrono::seconds(static_cast<std::int64_t>(divide_down(instant, kNanosecondsInSecond).first));
}

/// The instant as clocks with that offset show it. `cause` is shown if that is out of range.
Value write_instant(Runtime& runtime, Wide instant, chrono::seconds offset, DateTime::Ending ending, Value cause) {
  const auto [days, time] = divide_down(instant + offset.count() * kNanosecondsInSecond, kNanosecondsInDay);
  const auto text = write_iso_time({chrono::sys_days(chrono::days(static_cast<std::int64_t>(days))),
                                    chrono::nanoseconds(static_cast<std::int64_t>(time)), offset, ending});
  return text ? runtime.pool().string(*text) : runtime.fail("{} leads outside the years 0000 to 9999", cause);
}

Value refuse_zone(Runtime& runtime, Value zone) {
  if (zone_database_version() == "none") {
    return runtime.fail(
        "cannot find the time zone {}, because this system has none\ninstall the package tzdata, or name their folder "
        "in TZDIR",
        zone);
  }
  return runtime.fail("there is no time zone {}\na zone has its IANA name, such as \"Europe/Paris\" or \"UTC\"", zone);
}

Value call_instant(Runtime& runtime, Arguments arguments) {
  const auto written = date_of(runtime, arguments[0]);
  if (!written) return Value::none();
  const Wide instant = instant_of(*written);
  if (instant % kNanosecondsInSecond == 0) return runtime.pool().integer(instant / kNanosecondsInSecond);
  return runtime.pool().floating(to_double(Fraction{{instant, -kNanosecondPlaces}}));
}

Value call_from_instant(Runtime& runtime, Arguments arguments) {
  const Wide instant = nanoseconds_in(runtime.pool(), arguments[0]);
  const Value text = write_instant(runtime, instant, {}, DateTime::Ending::utc, arguments[0]);
  if (!text.is_none()) return text;
  return runtime.fail("{} leads outside the years 0000 to 9999\nan instant counts seconds; divide milliseconds by 1000",
                      arguments[0]);
}

Value call_add_seconds(Runtime& runtime, Arguments arguments) {
  const auto start = date_of(runtime, arguments[0]);
  if (!start) return Value::none();
  const Wide instant = instant_of(*start) + nanoseconds_in(runtime.pool(), arguments[1]);
  return write_instant(runtime, instant, start->offset, start->ending, arguments[1]);
}

Value call_in_zone(Runtime& runtime, Arguments arguments) {
  const auto written = date_of(runtime, arguments[0]);
  if (!written) return Value::none();
  const Wide instant = instant_of(*written);
  const auto offset =
      offset_at_instant(runtime.pool().text(arguments[1]), chrono::sys_seconds(whole_seconds_of(instant)));
  if (!offset) return refuse_zone(runtime, arguments[1]);
  return write_instant(runtime, instant, *offset, DateTime::Ending::offset, arguments[0]);
}

Value call_from_zone(Runtime& runtime, Arguments arguments) {
  const auto written = date_of(runtime, arguments[0]);
  if (!written) return Value::none();
  if (written->ending != DateTime::Ending::none) {
    return runtime.fail(
        "`from_zone` needs a time without an offset, not {}\n`in_zone` shows an instant on a zone's clocks",
        arguments[0]);
  }
  const Wide reading = instant_of(*written);
  const auto offset =
      offset_at_reading(runtime.pool().text(arguments[1]), chrono::local_seconds(whole_seconds_of(reading)));
  if (!offset) return refuse_zone(runtime, arguments[1]);
  return write_instant(runtime, reading - offset->count() * kNanosecondsInSecond, *offset, DateTime::Ending::offset,
                       arguments[0]);
}

constexpr auto kInstantFunctions = std::to_array<Builtin>({
    {"instant", {Takes::string}, call_instant},
    {"from_instant", {Takes::number}, call_from_instant},
    {"add_seconds", {Takes::string, Takes::number}, call_add_seconds},
    {"in_zone", {Takes::string, Takes::string}, call_in_zone},
    {"from_zone", {Takes::string, Takes::string}, call_from_zone},
});

}  // namespace

std::span<const Builtin> instant_functions() { return kInstantFunctions; }

}  // namespace jertl::engine
