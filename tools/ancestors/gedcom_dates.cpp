#include "tools/ancestors/gedcom_dates.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <chrono>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "tools/console/usage.hpp"

namespace jertl::ancestors {
namespace {

namespace chrono = std::chrono;

using MonthNames = std::array<std::string_view, 13>;
constexpr MonthNames kFrenchMonths{"VEND", "BRUM", "FRIM", "NIVO", "PLUV", "VENT", "GERM",
                                   "FLOR", "PRAI", "MESS", "THER", "FRUC", "COMP"};
constexpr MonthNames kHebrewMonths{"TSH", "CSH", "KSL", "TVT", "SHV", "ADR", "ADS",
                                   "NSN", "IYR", "SVN", "TMZ", "AAV", "ELL"};

struct WrittenDate {
  const MonthNames* calendar = nullptr;  // null where years are as written
  std::optional<int> day, month, year;
  bool is_bc = false;
};

/// One year of another calendar.
struct CalendarYear {
  chrono::sys_days start;
  std::array<int, 13> months;  // their days
};

/// The years 3, 7 and 11 had a leap day, and the calendar ended in the year 14.
CalendarYear french_year(int year) {
  const chrono::sys_days first_day = chrono::year(1792) / chrono::September / 22;
  CalendarYear made{first_day + chrono::days(365 * (year - 1) + year / 4), {}};
  made.months.fill(30);
  made.months.back() = year % 4 == 3 ? 6 : 5;
  return made;
}

/// The day of the year's first new moon, put off where it would fall on a Sunday, a Wednesday or a Friday. A month has
/// 29 days and 13,753 of a day's 25,920 parts, and 19 years have 235 months.
int hebrew_new_moon(int year) {
  const std::int64_t months = (235 * year - 234) / 19;
  const auto day = static_cast<int>(29 * months + (12084 + 13753 * months) / 25920);
  return 3 * (day + 1) % 7 < 3 ? day + 1 : day;
}

/// It is put off further where a year would have a length that is not allowed.
int hebrew_new_year(int year) {
  const int day = hebrew_new_moon(year);
  if (hebrew_new_moon(year + 1) - day == 356) return day + 2;
  return day - hebrew_new_moon(year - 1) == 382 ? day + 1 : day;
}

CalendarYear hebrew_year(int year) {
  const chrono::sys_days first_day = chrono::year(-3760) / chrono::September / 7;
  const int length = hebrew_new_year(year + 1) - hebrew_new_year(year);
  const bool is_leap = length > 355;
  return {first_day + chrono::days(hebrew_new_year(year)),
          {30, length % 10 == 5 ? 30 : 29, length % 10 == 3 ? 29 : 30, 29, 30, is_leap ? 30 : 29, is_leap ? 29 : 0, 30,
           29, 30, 29, 30, 29}};
}

/// Makes the year Gregorian. False if the date could lie in either of two.
bool make_gregorian(WrittenDate& date, int year) {
  const auto [start, months] = date.calendar == &kFrenchMonths ? french_year(year) : hebrew_year(year);
  int first = std::accumulate(months.begin(), months.begin() + date.month.value_or(0), 0);
  int days = date.month ? months.at(*date.month) : 354;
  if (date.month && date.day) {
    first += *date.day - 1;
    days = 1;
  }
  const auto year_after = [from = start](int passed) {
    return static_cast<int>(chrono::year_month_day(from + chrono::days(passed)).year());
  };
  const int likely = year_after(first + days / 2);
  date.is_bc = likely <= 0;
  date.year = date.is_bc ? 1 - likely : likely;
  return year_after(first) == year_after(first + days - 1);
}

/// Of `1750/51` it is the first, and of `10/1/1850` or `1850-01-10` the longest.
std::optional<int> number_in(std::string word) {
  std::ranges::replace_if(
      word, [](char letter) { return letter == '-' || letter == '.'; }, '/');
  const std::vector<std::string_view> parts = console::split(word, '/');
  if (parts.empty() || word.find_first_not_of("0123456789/") != std::string::npos) return std::nullopt;
  const std::string_view digits = std::ranges::max(parts, {}, &std::string_view::size);
  if (digits.size() > 4 || (parts.size() > 2 && digits.size() < 3)) return std::nullopt;
  int number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

void read_date_word(WrittenDate& date, std::string_view word) {
  constexpr int kLastDay = 31;
  if (const std::optional<int> number = number_in(std::string(word))) {
    date.year = number;
  } else if (word == "B.C." || word == "BC" || word == "BCE") {
    date.is_bc = true;
  } else if (word == "@#DFRENCH" || word == "FRENCH_R") {
    date.calendar = &kFrenchMonths;
  } else if (word == "@#DHEBREW@" || word == "HEBREW") {
    date.calendar = &kHebrewMonths;
  } else if (word != "AD" && word != "A.D." && date.year.value_or(kLastDay + 1) <= kLastDay) {
    date.day = std::exchange(date.year, std::nullopt);  // it stands before a month
  }
  for (const MonthNames* calendar : {&kFrenchMonths, &kHebrewMonths}) {
    const auto* month = std::ranges::find(*calendar, word);
    if (month == calendar->end()) continue;
    date.calendar = calendar;
    date.month = static_cast<int>(month - calendar->begin());
  }
}

}  // namespace

std::string year_in(std::string_view date) {
  constexpr std::array<std::string_view, 7> kRough{"ABT", "ABOUT", "EST", "CAL", "BEF", "AFT", "BET"};
  std::string text(date.substr(0, date.find('(')));  // a phrase follows
  for (char& letter : text)
    letter =
        letter == '\t' || letter == ',' ? ' ' : static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  const std::vector<std::string_view> words = console::split(text, ' ');
  WrittenDate earlier;
  WrittenDate found;
  for (const std::string_view word : words) {
    if (word == "AND" || word == "TO") {
      earlier = std::exchange(found, {});
    } else {
      read_date_word(found, word);
    }
  }
  if (!found.year) found = earlier;
  if (!found.year) return "";
  const bool is_sure = found.calendar == nullptr || make_gregorian(found, *found.year);
  const bool is_rough =
      std::ranges::any_of(kRough, [&](std::string_view word) { return words.front().starts_with(word); });
  return (is_rough || !is_sure ? "c. " : "") + std::to_string(found.year.value_or(0)) + (found.is_bc ? " BC" : "");
}

}  // namespace jertl::ancestors
