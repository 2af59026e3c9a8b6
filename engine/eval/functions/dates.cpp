// The built-in functions on the calendar, and on dates as they are written.
#include "engine/eval/functions/dates.hpp"

#include <algorithm>
#include <utility>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

namespace calendar = std::chrono;
using store::Wide;

DateTime in_utc(const DateTime& written) {
  const auto time = written.time - written.offset;
  const auto days = calendar::floor<calendar::days>(time);
  return {calendar::sys_days(written.date) + days, time - days};
}

/// Both are in UTC. Division counts towards zero.
template <class Unit>
Wide units_between(const DateTime& from, const DateTime& to) {
  return (instant_of(to) - instant_of(from)) / calendar::nanoseconds(Unit(1)).count();
}

/// A month is whole once its day and time have come round again.
Wide months_between(const DateTime& from, const DateTime& to) {
  if (std::pair(to.date, to.time) < std::pair(from.date, from.time)) return -months_between(to, from);
  const bool falls_short = std::pair(to.date.day(), to.time) < std::pair(from.date.day(), from.time);
  return (to.date.year() / to.date.month() - from.date.year() / from.date.month()).count() - (falls_short ? 1 : 0);
}

Wide years_between(const DateTime& from, const DateTime& to) { return months_between(from, to) / 12; }

template <Wide (*kMeasure)(const DateTime&, const DateTime&)>
Value call_between(Runtime& runtime, Arguments arguments) {
  const auto from = date_of(runtime, arguments[0]);
  const auto to = from ? date_of(runtime, arguments[1]) : std::nullopt;
  return from && to ? runtime.pool().integer(kMeasure(in_utc(*from), in_utc(*to))) : Value::none();
}

// A shift of more than 10,000 years is out of range whatever the date, so a longer one is cut short.

calendar::year_month_day days_later(calendar::year_month_day date, Wide count) {
  constexpr Wide kLongest = 4'000'000;
  return calendar::sys_days(date) + calendar::days(static_cast<int>(std::clamp(count, -kLongest, kLongest)));
}

calendar::year_month_day months_later(calendar::year_month_day date, Wide count) {
  constexpr Wide kLongest = 130'000;
  date += calendar::months(static_cast<int>(std::clamp(count, -kLongest, kLongest)));
  return date.ok() ? date : calendar::year_month_day(date.year() / date.month() / calendar::last);
}

calendar::year_month_day years_later(calendar::year_month_day date, Wide count) {
  return months_later(date, 12 * count);
}

template <calendar::year_month_day (*kShift)(calendar::year_month_day, Wide)>
Value call_shift(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  const auto start = date_of(runtime, arguments[0]);
  if (!start) return Value::none();
  auto text = write_iso_date(kShift(start->date, pool.as_integer(arguments[1])));
  if (!text) return runtime.fail("moving {} by {} leaves the years 0000 to 9999", arguments[0], arguments[1]);
  return pool.string(text->append(pool.text(arguments[0]).substr(kIsoDateLength)));
}

std::int64_t year_of(const DateTime& at) { return int{at.date.year()}; }
std::int64_t month_of(const DateTime& at) { return unsigned{at.date.month()}; }
std::int64_t day_of(const DateTime& at) { return unsigned{at.date.day()}; }
std::int64_t weekday_of(const DateTime& at) { return calendar::weekday(at.date).iso_encoding(); }
std::int64_t hour_of(const DateTime& at) { return at.time / calendar::hours(1); }
std::int64_t minute_of(const DateTime& at) { return at.time / calendar::minutes(1) % 60; }
std::int64_t second_of(const DateTime& at) { return at.time / calendar::seconds(1) % 60; }

template <std::int64_t (*kField)(const DateTime&)>
Value call_date_field(Runtime& runtime, Arguments arguments) {
  const auto written = date_of(runtime, arguments[0]);
  return written ? Value::small(kField(*written)) : Value::none();
}

Value refuse_format(Runtime& runtime, Value format, const char* needs) {
  return runtime.fail(
      "{} is not a date format\nit {}may have %Y %y %m %d %H %I %M %S %f %z %F %T %p %a %A %b %B and %%", format,
      needs);
}

Value call_parse_date(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  if (!is_date_format(pool.text(arguments[1]), true)) return refuse_format(runtime, arguments[1], "needs a year, and ");
  const auto text = read_formatted_date(pool.text(arguments[0]), pool.text(arguments[1]));
  return text ? pool.string(*text) : runtime.fail("{} is not a date of the form {}", arguments[0], arguments[1]);
}

Value call_format_date(Runtime& runtime, Arguments arguments) {
  constexpr std::size_t kMostBytesForOne = 5;  // `%F` becomes ten
  const std::string_view format = runtime.pool().text(arguments[1]);
  if (!is_date_format(format, false)) return refuse_format(runtime, arguments[1], "");
  runtime.budget().reserve(kMostBytesForOne * format.size());
  const auto written = date_of(runtime, arguments[0]);
  return written ? make_string(runtime, write_formatted_date(*written, format)) : Value::none();
}

constexpr auto kDateFunctions = std::to_array<Builtin>({
    {"seconds_between", {Takes::string, Takes::string}, call_between<units_between<calendar::seconds>>},
    {"days_between", {Takes::string, Takes::string}, call_between<units_between<calendar::days>>},
    {"months_between", {Takes::string, Takes::string}, call_between<months_between>},
    {"years_between", {Takes::string, Takes::string}, call_between<years_between>},
    {"add_days", {Takes::string, Takes::integer}, call_shift<days_later>},
    {"add_months", {Takes::string, Takes::integer}, call_shift<months_later>},
    {"add_years", {Takes::string, Takes::integer}, call_shift<years_later>},
    {"year", {Takes::string}, call_date_field<year_of>},
    {"month", {Takes::string}, call_date_field<month_of>},
    {"day", {Takes::string}, call_date_field<day_of>},
    {"weekday", {Takes::string}, call_date_field<weekday_of>},
    {"hour", {Takes::string}, call_date_field<hour_of>},
    {"minute", {Takes::string}, call_date_field<minute_of>},
    {"second", {Takes::string}, call_date_field<second_of>},
    {"parse_date", {Takes::string, Takes::string}, call_parse_date},
    {"format_date", {Takes::string, Takes::string}, call_format_date},
});

}  // namespace

std::optional<DateTime> date_of(Runtime& runtime, Value string) {
  auto date = read_iso_date(runtime.pool().text(string));
  if (!date) {
    runtime.fail(
        "{} is not a valid ISO 8601 date, such as \"2024-03-09\" or \"2024-03-09T14:30:00Z\"\n"
        "`parse_date(s, format)` reads other spellings, as in `parse_date(s, \"%d/%m/%Y\")`",
        string);
  }
  return date;
}

Wide instant_of(const DateTime& time) {
  const Wide days = calendar::sys_days(time.date).time_since_epoch().count();
  return days * calendar::nanoseconds(calendar::days(1)).count() + (time.time - time.offset).count();
}

std::span<const Builtin> date_functions() { return kDateFunctions; }

}  // namespace jertl::engine
