// Reads and writes dates and times. Nothing here depends on the locale.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::engine {

/// A date as written, with its time of day and offset, which are zero if they were left out.
struct DateTime {
  enum class Ending { none, utc, offset };  // `utc` is a `Z`

  std::chrono::year_month_day date;
  std::chrono::nanoseconds time{};
  std::chrono::seconds offset{};
  Ending ending = Ending::none;
};

/// The length of `YYYY-MM-DD`.
inline constexpr std::size_t kIsoDateLength = 10;

inline constexpr std::array<std::string_view, 12> kMonthNames{"January",   "February", "March",    "April",
                                                              "May",       "June",     "July",     "August",
                                                              "September", "October",  "November", "December"};
inline constexpr std::array<std::string_view, 7> kWeekdayNames{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                               "Friday", "Saturday", "Sunday"};
inline constexpr std::size_t kShortNameLength = 3;

/// `YYYY-MM-DD`; then perhaps `T` or a space, `HH:MM`, seconds, a fraction, and `Z` or an offset.
std::optional<DateTime> read_iso_date(std::string_view text);

/// Both give nothing for a year outside 0000 to 9999.
std::optional<std::string> write_iso_date(std::chrono::year_month_day date);
/// `YYYY-MM-DDTHH:MM:SS`, any fraction without zeros at its end, and the ending.
std::optional<std::string> write_iso_time(const DateTime& time);

/// Whether `format` has no `%` that is unknown and, if it is to read by, has a year.
bool is_date_format(std::string_view format, bool for_reading);

/// `text` in ISO 8601, with a time and an offset if `format` has them. Nothing if it does not fit the format.
std::optional<std::string> read_formatted_date(std::string_view text, std::string_view format);
std::string write_formatted_date(const DateTime& time, std::string_view format);

}  // namespace jertl::engine
