// Writes dates and times, in ISO 8601 and by the formats of `format_date`.
#include <fmt/core.h>

#include "engine/eval/functions/date_text.hpp"

namespace jertl::engine {
namespace {

namespace chrono = std::chrono;

std::string offset_text(chrono::seconds offset, std::string_view separator) {
  const chrono::hh_mm_ss parts(offset);
  std::string text = fmt::format("{}{:02}{}{:02}", parts.is_negative() ? '-' : '+', parts.hours().count(), separator,
                                 parts.minutes().count());
  if (parts.seconds().count() != 0) text += fmt::format("{}{:02}", separator, parts.seconds().count());
  return text;
}

/// The digits after the point, without the zeros at their end as long as `fewest` are left.
std::string fraction_digits(chrono::nanoseconds time, std::size_t fewest) {
  std::string digits = fmt::format("{:09}", (time % chrono::seconds(1)).count());
  while (digits.size() > fewest && digits.back() == '0') digits.pop_back();
  return digits;
}

std::string directive_text(const DateTime& at, char letter) {
  constexpr std::size_t kMicroseconds = 6;
  const auto two_digits = [](auto number) { return fmt::format("{:02}", number); };
  const chrono::hh_mm_ss clock(at.time);
  const std::string_view month = kMonthNames[unsigned{at.date.month()} - 1];
  const std::string_view weekday = kWeekdayNames[chrono::weekday(at.date).iso_encoding() - 1];
  switch (letter) {
    case 'Y': return fmt::format("{:04}", int{at.date.year()});
    case 'y': return two_digits(int{at.date.year()} % 100);
    case 'm': return two_digits(unsigned{at.date.month()});
    case 'd': return two_digits(unsigned{at.date.day()});
    case 'H': return two_digits(clock.hours().count());
    case 'I': return two_digits(chrono::make12(clock.hours()).count());
    case 'M': return two_digits(clock.minutes().count());
    case 'S': return two_digits(clock.seconds().count());
    case 'f': return fraction_digits(at.time, kMicroseconds);
    case 'z': return offset_text(at.offset, "");
    case 'F': return write_formatted_date(at, "%Y-%m-%d");
    case 'T': return write_formatted_date(at, "%H:%M:%S");
    case 'p': return chrono::is_am(clock.hours()) ? "AM" : "PM";
    case 'a': return std::string(weekday.substr(0, kShortNameLength));
    case 'A': return std::string(weekday);
    case 'b': return std::string(month.substr(0, kShortNameLength));
    case 'B': return std::string(month);
    default: return "%";
  }
}

}  // namespace

std::optional<std::string> write_iso_date(chrono::year_month_day date) {
  const int year{date.year()};
  if (year < 0 || year > 9999) return {};
  return fmt::format("{:04}-{:02}-{:02}", year, unsigned{date.month()}, unsigned{date.day()});
}

std::optional<std::string> write_iso_time(const DateTime& time) {
  std::optional<std::string> text = write_iso_date(time.date);
  if (!text) return text;
  const chrono::hh_mm_ss clock(time.time);
  *text += fmt::format("T{:02}:{:02}:{:02}", clock.hours().count(), clock.minutes().count(), clock.seconds().count());
  if (clock.subseconds().count() != 0) *text += '.' + fraction_digits(time.time, 1);
  if (time.ending == DateTime::Ending::utc) *text += 'Z';
  if (time.ending == DateTime::Ending::offset) *text += offset_text(time.offset, ":");
  return text;
}

std::string write_formatted_date(const DateTime& time, std::string_view format) {
  std::string text;
  for (std::size_t at = 0; at < format.size(); ++at) {
    if (format[at] == '%') {
      text += directive_text(time, format[++at]);
    } else {
      text += format[at];
    }
  }
  return text;
}

}  // namespace jertl::engine
