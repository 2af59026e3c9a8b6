// Number formats, serial dates and the escapes of text.
#include "store/formats/xlsx/cell_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include "store/formats/json/json_number.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

using Meaning = NumberStyle::Meaning;

constexpr std::int64_t kMillisecondsInADay = 86'400'000;
constexpr double kDaysToYear10000 = 2'958'466;
constexpr double kDaysToYear1 = -693'593;
constexpr double kExactIntegers = 9'007'199'254'740'992;

/// The letters of a format that stand for parts of its number, in lower case; `[` for each elapsed time, as in `[h]`.
std::string placeholders_of(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char byte = code[at];
    if (byte == '"' || byte == '[') {
      const std::size_t end = std::min(code.find(byte == '"' ? '"' : ']', at + 1), code.size());
      if (byte == '[' && end > at + 1 && code.find_first_not_of("hHmMsS", at + 1) == end) letters += '[';
      at = end;
    } else if (byte == '\\' || byte == '_' || byte == '*') {
      ++at;
    } else {
      letters += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
    }
  }
  return letters;
}

std::string clock_text(std::int64_t milliseconds) {
  const std::int64_t seconds = milliseconds / 1000;
  std::string text =
      fmt::format("{:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, milliseconds % 1000);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string date_text(double serial, Meaning meaning, bool counts_from_1904) {
  namespace chrono = std::chrono;
  const std::int64_t milliseconds = std::llround(serial * kMillisecondsInADay);
  if (meaning == Meaning::duration) return (milliseconds < 0 ? "-" : "") + clock_text(std::abs(milliseconds));
  const chrono::days days = chrono::floor<chrono::days>(chrono::milliseconds(milliseconds));
  const std::int64_t rest = milliseconds - days.count() * kMillisecondsInADay;
  if (days.count() == 0 && (meaning == Meaning::time_of_day || !counts_from_1904)) return clock_text(rest);

  // Excel counts a 29 February 1900, which never was.
  const bool precedes_false_leap_day = days.count() > 0 && days.count() < 60;
  const chrono::sys_days epoch =
      counts_from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / (precedes_false_leap_day ? 31 : 30);
  const chrono::year_month_day date(epoch + days);
  const std::string text =
      fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
  return rest == 0 ? text : text + 'T' + clock_text(rest);
}

/// The character of an escape such as `_x000D_` at the start of `text`.
std::optional<char32_t> escaped_unit(std::string_view text) {
  std::uint32_t unit = 0;
  if (text.size() < 7 || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  if (std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr != text.data() + 6) return std::nullopt;
  return unit;
}

}  // namespace

NumberStyle style_of_format(std::string_view code) {
  constexpr std::size_t kWidestCode = 32;
  const std::string letters = placeholders_of(code);
  const auto has_any = [&](const char* wanted) { return letters.find_first_of(wanted) != std::string::npos; };
  if (has_any("[")) return {Meaning::duration};
  if (has_any("#?@") || letters.starts_with('0') || letters.find("general") != std::string::npos) {
    const bool pads = letters == code && code.size() <= kWidestCode && code.find_first_not_of('0') == std::string::npos;
    return {Meaning::number, static_cast<std::uint8_t>(pads ? code.size() : 0)};
  }
  if (has_any("yd")) return {Meaning::date};
  if (has_any("hs")) return {Meaning::time_of_day};
  return {has_any("m") ? Meaning::date : Meaning::number};
}

// The formats from 27 to 36 and from 50 to 58 are East Asian, and those from 71 to 81 Thai.
NumberStyle style_of_built_in_format(std::uint32_t id) {
  const auto within = [id](std::uint32_t first, std::uint32_t last) { return id >= first && id <= last; };
  if (id == 46 || id == 79) return {Meaning::duration};
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || id == 78 || id == 80)
    return {Meaning::time_of_day};
  return {within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? Meaning::date : Meaning::number};
}

std::optional<NumberText> number_text(std::string_view saved, NumberStyle style, bool counts_from_1904) {
  saved.remove_prefix(std::min(saved.find_first_not_of(" \t\n+"), saved.size()));
  saved = saved.substr(0, saved.find_last_not_of(" \t\n") + 1);
  double number = 0;
  const auto [end, error] = std::from_chars(saved.data(), saved.data() + saved.size(), number);
  if (error != std::errc() || end != saved.data() + saved.size() || !std::isfinite(number)) return std::nullopt;
  if (style.meaning != Meaning::number && number >= kDaysToYear1 && number < kDaysToYear10000)
    return NumberText{date_text(number, style.meaning, counts_from_1904), false};

  NumberText result{{}, true};
  std::optional<Wide> whole = is_float_text(saved) ? std::nullopt : read_integer(saved);
  if (!whole && std::abs(number) < kExactIntegers && number == std::trunc(number))
    whole = static_cast<std::int64_t>(number);
  if (!whole) {
    append_json_float(result.text, number);
    return result;
  }
  append_json_integer(result.text, *whole);
  if (*whole < 0 || result.text.size() >= style.padded_width) return result;
  return NumberText{std::string(style.padded_width - result.text.size(), '0') + result.text, false};
}

std::string_view without_midnight(std::string_view moment) {
  const std::size_t time = moment.find('T');
  const bool is_midnight = time != std::string_view::npos && time != 0 &&
                           moment.find_first_not_of("0:.Z", time + 1) == std::string_view::npos;
  return is_midnight ? moment.substr(0, time) : moment;
}

std::string unescape_cell_text(std::string_view saved) {
  constexpr std::size_t kEscapeSize = 7;
  if (saved.find_first_of("_\r") == std::string_view::npos) return std::string(saved);
  const auto is_half = [](std::optional<char32_t> unit, char32_t first) { return unit && (*unit & ~0x3FFU) == first; };
  std::string text;
  while (!saved.empty()) {
    const std::optional<char32_t> unit = escaped_unit(saved);
    const std::optional<char32_t> next = unit ? escaped_unit(saved.substr(kEscapeSize)) : std::nullopt;
    if (unit && next && is_half(unit, 0xD800) && is_half(next, 0xDC00)) {
      append_utf8(text, 0x10000 + ((*unit & 0x3FF) << 10) + (*next & 0x3FF));
      saved.remove_prefix(2 * kEscapeSize);
    } else if (unit && !is_half(unit, 0xD800) && !is_half(unit, 0xDC00)) {
      append_utf8(text, *unit);
      saved.remove_prefix(kEscapeSize);
    } else {
      text += saved.front();
      saved.remove_prefix(1);
    }
  }
  std::string unified;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.compare(at, 2, "\r\n") != 0) unified += text[at] == '\r' ? '\n' : text[at];
  }
  return unified;
}

}  // namespace jertl::store
