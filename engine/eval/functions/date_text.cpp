// One scanner serves ISO 8601 and the formats of `parse_date`. Nothing here depends on the locale.
#include "engine/eval/functions/date_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jertl::engine {
namespace {

namespace chrono = std::chrono;

constexpr std::array<std::string_view, 12> kMonthNames{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};

/// Takes fields off the front of a text. Each step says whether the text fits.
class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  bool iso() {
    if (!(number(year_, 4, 4) && skip("-") && number(month_, 2, 2) && skip("-") && number(day_, 2, 2))) return false;
    if (!skip("Tt ")) return true;
    if (!(number(hour_, 2, 2) && skip(":") && number(minute_, 2, 2))) return false;
    if (skip(":") && (!number(second_, 2, 2) || (skip(".,") && !fraction()))) return false;
    return rest_.empty() || offset();
  }

  bool formatted(std::string_view format) {
    for (std::size_t at = 0; at < format.size(); ++at) {
      if (!(format[at] == '%' ? directive(format[++at]) : literal(format[at]))) return false;
    }
    return true;
  }

  /// Nothing if text is left over, or there is no such date or time.
  std::optional<DateTime> result() const {
    const chrono::year_month_day date = chrono::year(year_) / month_ / day_;
    if (!rest_.empty() || !date.ok() || hour_ > 23 || minute_ > 59 || second_ > 59) return {};
    return DateTime{date, chrono::hours(hour_) + chrono::minutes(minute_) + chrono::seconds(second_) + fraction_,
                    chrono::minutes(offset_)};
  }

  std::string iso_time() const {
    if (!has_time_ && !has_offset_) return {};
    std::string text = fmt::format("T{:02}:{:02}:{:02}", hour_, minute_, second_);
    const int minutes = std::abs(offset_);
    if (has_offset_) text += fmt::format("{}{:02}:{:02}", offset_ < 0 ? '-' : '+', minutes / 60, minutes % 60);
    return text;
  }

 private:
  bool at_digit() const { return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; }

  /// Takes one of `choices`.
  bool skip(std::string_view choices) {
    if (rest_.empty() || choices.find(rest_[0]) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool number(int& field, int fewest_digits, int most_digits) {
    int digits = 0;
    for (field = 0; digits < most_digits && at_digit(); ++digits, rest_.remove_prefix(1)) {
      field = field * 10 + (rest_[0] - '0');
    }
    return digits >= fewest_digits;
  }

  bool fraction() {
    const bool has_digits = at_digit();
    for (chrono::nanoseconds unit = chrono::seconds(1); at_digit(); rest_.remove_prefix(1)) {
      unit /= 10;
      fraction_ += unit * (rest_[0] - '0');
    }
    return has_digits;
  }

  bool offset() {
    has_offset_ = true;
    if (skip("Zz")) return true;
    const bool is_behind = rest_.starts_with('-');
    int hours = 0;
    int minutes = 0;
    if (!skip("+-") || !number(hours, 2, 2)) return false;
    if ((skip(":") || at_digit()) && !number(minutes, 2, 2)) return false;
    offset_ = (is_behind ? -1 : 1) * (hours * 60 + minutes);
    return hours < 24 && minutes < 60;
  }

  bool month_name(std::size_t length) {
    const auto same_letter = [](char small, char written) { return written == small || written == small - 'a' + 'A'; };
    for (std::size_t index = 0; index < kMonthNames.size(); ++index) {
      const std::string_view name = kMonthNames[index].substr(0, length);
      if (!std::ranges::equal(name, rest_.substr(0, name.size()), same_letter)) continue;
      rest_.remove_prefix(name.size());
      month_ = static_cast<int>(index) + 1;
      return true;
    }
    return false;
  }

  bool time_field(int& field) {
    has_time_ = true;
    return number(field, 1, 2);
  }

  /// A space stands for any number of them.
  bool literal(char wanted) {
    if (wanted != ' ') return skip({&wanted, 1});
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(' ')));
    return true;
  }

  bool directive(char letter) {
    switch (letter) {
      case 'Y': return number(year_, 4, 4);
      case 'm': return number(month_, 1, 2);
      case 'd': return number(day_, 1, 2);
      case 'H': return time_field(hour_);
      case 'M': return time_field(minute_);
      case 'S': return time_field(second_);
      case 'z': return offset();
      case 'b': return month_name(3);
      case 'B': return month_name(std::string_view::npos);
      default: return literal(letter);
    }
  }

  std::string_view rest_;
  int year_ = 0;
  int month_ = 1;
  int day_ = 1;
  int hour_ = 0;
  int minute_ = 0;
  int second_ = 0;
  chrono::nanoseconds fraction_{};
  int offset_ = 0;  // in minutes
  bool has_time_ = false;
  bool has_offset_ = false;
};

}  // namespace

std::optional<DateTime> read_iso_date(std::string_view text) {
  DateScanner scanner(text);
  return scanner.iso() ? scanner.result() : std::nullopt;
}

std::optional<std::string> write_iso_date(chrono::year_month_day date) {
  const int year{date.year()};
  if (year < 0 || year > 9999) return {};
  return fmt::format("{:04}-{:02}-{:02}", year, unsigned{date.month()}, unsigned{date.day()});
}

bool is_date_format(std::string_view format) {
  constexpr std::string_view kDirectives = "YmdHMSzbB%";
  bool has_year = false;
  for (std::size_t at = format.find('%'); at != std::string_view::npos; at = format.find('%', at + 2)) {
    if (at + 1 == format.size() || kDirectives.find(format[at + 1]) == std::string_view::npos) return false;
    has_year = has_year || format[at + 1] == 'Y';
  }
  return has_year;
}

std::optional<std::string> reformat_date(std::string_view text, std::string_view format) {
  DateScanner scanner(text);
  const auto read = scanner.formatted(format) ? scanner.result() : std::nullopt;
  const auto date = read ? write_iso_date(read->date) : std::nullopt;
  return date ? std::optional(*date + scanner.iso_time()) : std::nullopt;
}

}  // namespace jertl::engine
