// One scanner serves ISO 8601 and the formats of `parse_date`.
#include <algorithm>
#include <span>

#include "engine/eval/functions/date_text.hpp"

namespace jertl::engine {
namespace {

namespace chrono = std::chrono;

/// Takes fields off the front of a text. Each step says whether the text fits.
class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  bool iso() {
    if (!(number(year_, 4, 4) && skip("-") && number(month_, 2, 2) && skip("-") && number(day_, 2, 2))) return false;
    if (!skip("Tt ")) return true;
    if (!(number(hour_, 2, 2) && skip(":") && number(minute_, 2, 2))) return false;
    if (skip(":") && (!number(second_, 2, 2) || (skip(".,") && !fraction()))) return false;
    return rest_.empty() || (offset() && offset_seconds());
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
    if (weekday_ != 0 && has_day_ && chrono::weekday(date) != chrono::weekday(static_cast<unsigned>(weekday_)))
      return {};
    if ((half_of_day_ == kMorning && hour_ > 12) || (half_of_day_ == kAfternoon && hour_ == 0)) return {};
    const int hour = half_of_day_ == 0 ? hour_ : hour_ % 12 + (half_of_day_ == kAfternoon ? 12 : 0);
    return DateTime{date, chrono::hours(hour) + chrono::minutes(minute_) + chrono::seconds(second_) + fraction_,
                    chrono::seconds(is_behind_ ? -offset_ : offset_), ending_};
  }

  bool has_time() const { return has_time_ || ending_ != DateTime::Ending::none; }

 private:
  static constexpr std::array<std::string_view, 2> kHalvesOfDay{"AM", "PM"};
  static constexpr int kMorning = 1;
  static constexpr int kAfternoon = 2;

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
    ending_ = skip("Zz") ? DateTime::Ending::utc : DateTime::Ending::offset;
    if (ending_ == DateTime::Ending::utc) return true;
    is_behind_ = rest_.starts_with('-');
    int hours = 0;
    int minutes = 0;
    if (!skip("+-") || !number(hours, 2, 2)) return false;
    if ((skip(":") || at_digit()) && !number(minutes, 2, 2)) return false;
    offset_ = (hours * 60 + minutes) * 60;
    return hours < 24 && minutes < 60;
  }

  /// Zones had such offsets while they kept the time of a town.
  bool offset_seconds() {
    int seconds = 0;
    if (ending_ == DateTime::Ending::offset && skip(":") && !number(seconds, 2, 2)) return false;
    offset_ += seconds;
    return seconds < 60;
  }

  /// Takes one of `names`, cut to `length`, in any letter case. They are counted from 1.
  bool name(int& field, std::span<const std::string_view> names, std::size_t length = std::string_view::npos) {
    const auto same_letter = [](char letter, char written) { return (letter | ' ') == (written | ' '); };
    for (std::size_t index = 0; index < names.size(); ++index) {
      const std::string_view wanted = names[index].substr(0, length);
      if (!std::ranges::equal(wanted, rest_.substr(0, wanted.size()), same_letter)) continue;
      rest_.remove_prefix(wanted.size());
      field = static_cast<int>(index) + 1;
      return true;
    }
    return false;
  }

  bool short_year() {
    constexpr int kFirstYear = 69;
    if (!number(year_, 2, 2)) return false;
    year_ += year_ < kFirstYear ? 2000 : 1900;
    return true;
  }

  /// Without `%p`, it is in the morning.
  bool hour_of_twelve() {
    half_of_day_ = std::max(half_of_day_, kMorning);
    return time_field(hour_) && hour_ >= 1 && hour_ <= 12;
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
      case 'y': return short_year();
      case 'm': return number(month_, 1, 2);
      case 'd': has_day_ = true; return number(day_, 1, 2);
      case 'H': return time_field(hour_);
      case 'I': return hour_of_twelve();
      case 'M': return time_field(minute_);
      case 'S': return time_field(second_);
      case 'f':
        has_time_ = true;
        fraction_ = {};
        return fraction();
      case 'z': return offset();
      case 'F': return formatted("%Y-%m-%d");
      case 'T': return formatted("%H:%M:%S");
      case 'p': return name(half_of_day_, kHalvesOfDay);
      case 'a': return name(weekday_, kWeekdayNames, kShortNameLength);
      case 'A': return name(weekday_, kWeekdayNames);
      case 'b': return name(month_, kMonthNames, kShortNameLength);
      case 'B': return name(month_, kMonthNames);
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
  int offset_ = 0;       // in seconds, without its sign
  int weekday_ = 0;      // 0 if it is not given
  int half_of_day_ = 0;  // likewise
  DateTime::Ending ending_ = DateTime::Ending::none;
  bool is_behind_ = false;
  bool has_day_ = false;
  bool has_time_ = false;
};

}  // namespace

std::optional<DateTime> read_iso_date(std::string_view text) {
  DateScanner scanner(text);
  return scanner.iso() ? scanner.result() : std::nullopt;
}

bool is_date_format(std::string_view format, bool for_reading) {
  constexpr std::string_view kDirectives = "YyFmdHIMSfzTpaAbB%";
  constexpr std::size_t kWithYear = 3;
  bool has_year = false;
  for (std::size_t at = format.find('%'); at != std::string_view::npos; at = format.find('%', at + 2)) {
    const std::size_t directive = at + 1 < format.size() ? kDirectives.find(format[at + 1]) : std::string_view::npos;
    if (directive == std::string_view::npos) return false;
    has_year = has_year || directive < kWithYear;
  }
  return has_year || !for_reading;
}

std::optional<std::string> read_formatted_date(std::string_view text, std::string_view format) {
  DateScanner scanner(text);
  std::optional<DateTime> read = scanner.formatted(format) ? scanner.result() : std::nullopt;
  if (!read) return std::nullopt;
  if (read->ending == DateTime::Ending::utc) read->ending = DateTime::Ending::offset;
  return scanner.has_time() ? write_iso_time(*read) : write_iso_date(read->date);
}

}  // namespace jertl::engine
