// Reads and writes dates and times.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::engine {

/// A date as written, with its time of day and offset, which are zero if they were left out.
struct DateTime {
  std::chrono::year_month_day date;
  std::chrono::nanoseconds time{};
  std::chrono::minutes offset{};
};

/// The length of `YYYY-MM-DD`.
inline constexpr std::size_t kIsoDateLength = 10;

/// `YYYY-MM-DD`; then perhaps `T` or a space, `HH:MM`, seconds, a fraction, and `Z` or an offset.
std::optional<DateTime> read_iso_date(std::string_view text);

/// Nothing for a year outside 0000 to 9999.
std::optional<std::string> write_iso_date(std::chrono::year_month_day date);

/// Whether `format` has a `%Y`, and no `%` that is unknown.
bool is_date_format(std::string_view format);

/// `text` in ISO 8601, with a time and an offset if `format` has them. Nothing if it does not fit the format.
std::optional<std::string> reformat_date(std::string_view text, std::string_view format);

}  // namespace jertl::engine
