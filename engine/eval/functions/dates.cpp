// The built-in functions on dates and times.
#include <algorithm>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/date_text.hpp"

namespace jertl::engine {
namespace {

namespace calendar = std::chrono;
using store::Wide;

/// Notes the error when it gives nothing.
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

DateTime in_utc(const DateTime& written) {
  const auto time = written.time - written.offset;
  const auto days = calendar::floor<calendar::days>(time);
  return {calendar::sys_days(written.date) + days, time - days};
}

/// Both are in UTC. Division counts towards zero.
template <class Unit>
Wide units_between(const DateTime& from, const DateTime& to) {
  const auto nanoseconds_in = [](calendar::nanoseconds length) { return Wide{length.count()}; };
  const Wide days = (calendar::sys_days(to.date) - calendar::sys_days(from.date)).count();
  return (days * nanoseconds_in(calendar::days(1)) + nanoseconds_in(to.time - from.time)) / nanoseconds_in(Unit(1));
}

Wide years_between(const DateTime& from, const DateTime& to) {
  if (std::pair(to.date, to.time) < std::pair(from.date, from.time)) return -years_between(to, from);
  const auto within_year = [](const DateTime& at) { return std::tuple(at.date.month(), at.date.day(), at.time); };
  return (to.date.year() - from.date.year()).count() - (within_year(to) < within_year(from) ? 1 : 0);
}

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

template <calendar::year_month_day (*kShift)(calendar::year_month_day, Wide)>
Value call_shift(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  const auto start = date_of(runtime, arguments[0]);
  if (!start) return Value::none();
  auto text = write_iso_date(kShift(start->date, pool.as_integer(arguments[1])));
  if (!text) return runtime.fail("moving {} by {} leaves the years 0000 to 9999", arguments[0], arguments[1]);
  return pool.string(text->append(pool.text(arguments[0]).substr(kIsoDateLength)));
}

std::int64_t year_of(calendar::year_month_day date) { return int{date.year()}; }
std::int64_t month_of(calendar::year_month_day date) { return unsigned{date.month()}; }
std::int64_t day_of(calendar::year_month_day date) { return unsigned{date.day()}; }
std::int64_t weekday_of(calendar::year_month_day date) { return calendar::weekday(date).iso_encoding(); }

template <std::int64_t (*kField)(calendar::year_month_day)>
Value call_date_field(Runtime& runtime, Arguments arguments) {
  const auto written = date_of(runtime, arguments[0]);
  return written ? Value::small(kField(written->date)) : Value::none();
}

Value call_parse_date(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  if (!is_date_format(pool.text(arguments[1]))) {
    return runtime.fail("{} is not a date format\nit needs %Y, and may have %m %d %H %M %S %z %b %B and %%",
                        arguments[1]);
  }
  const auto text = reformat_date(pool.text(arguments[0]), pool.text(arguments[1]));
  return text ? pool.string(*text) : runtime.fail("{} is not a date of the form {}", arguments[0], arguments[1]);
}

constexpr auto kDateFunctions = std::to_array<Builtin>({
    {"days_between", {Takes::string, Takes::string}, call_between<units_between<calendar::days>>},
    {"seconds_between", {Takes::string, Takes::string}, call_between<units_between<calendar::seconds>>},
    {"years_between", {Takes::string, Takes::string}, call_between<years_between>},
    {"add_days", {Takes::string, Takes::integer}, call_shift<days_later>},
    {"add_months", {Takes::string, Takes::integer}, call_shift<months_later>},
    {"year", {Takes::string}, call_date_field<year_of>},
    {"month", {Takes::string}, call_date_field<month_of>},
    {"day", {Takes::string}, call_date_field<day_of>},
    {"weekday", {Takes::string}, call_date_field<weekday_of>},
    {"parse_date", {Takes::string, Takes::string}, call_parse_date},
});

}  // namespace

std::span<const Builtin> date_functions() { return kDateFunctions; }

}  // namespace jertl::engine
