// Decodes numbers and strings, which are written as in JSON.
#include "lang/check/literals.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>
#include <limits>

namespace jertl::lang {
namespace {

template <class Number, class... Base>
bool read_whole(std::string_view text, Number& number, Base... base) {
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number, base...);
  return problem == std::errc() && end == text.data() + text.size();
}

/// For digits that no double holds: whether they are too small, rather than too large.
bool underflows(std::string_view digits) {
  const std::string_view mantissa = digits.substr(0, digits.find_first_of("eE"));
  std::string_view written = digits.substr(std::min(mantissa.size() + 1, digits.size()));
  if (written.starts_with('+')) written.remove_prefix(1);
  std::int32_t exponent = 0;
  if (!written.empty() && !read_whole(written, exponent)) return written.starts_with('-');
  const auto point = static_cast<std::int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  return point - static_cast<std::int64_t>(mantissa.find_first_not_of("0.")) + exponent < 0;
}

Literal decode_float(std::string_view digits, bool negative, Span span, Report& report) {
  double value = 0;
  if (!read_whole(digits, value) && !underflows(digits)) report.error(span, "this number is too large for a float");
  return {negative ? -value : value};
}

Literal decode_integer(std::string_view digits, bool negative, Span span, Report& report) {
  constexpr auto kLargestSigned = static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max());
  std::uint64_t magnitude = 0;
  if (!read_whole(digits, magnitude) || (negative && magnitude > kLargestSigned + 1)) {
    report.error(span, "this integer is out of range",
                 {"integers go from -2^63 to 2^64-1; write a larger number as a float, with `.0`, or as a string"});
    return {std::int64_t{0}};
  }
  if (!negative && magnitude > kLargestSigned) return {magnitude};
  return {static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude)};
}

Literal decode_number(const Term& term, Report& report) {
  std::string_view digits = term.word.text;
  const bool negative = term.shape == Shape::negative_number || digits.starts_with('-');
  if (digits.starts_with('-')) digits.remove_prefix(1);
  const std::size_t whole_digits = digits.find_first_of(".eE");
  if (digits.starts_with('0') && digits.substr(0, whole_digits).size() > 1) {
    report.error(term.span, "a number has no leading zeros", {"write a code such as \"007\" as a string"});
  }
  return (whole_digits == std::string_view::npos ? decode_integer : decode_float)(digits, negative, term.span, report);
}

/// Takes one `\uXXXX` from the front of `text`.
std::optional<std::int32_t> take_code_unit(std::string_view& text) {
  constexpr std::size_t kLength = 6;
  std::uint16_t unit = 0;
  if (text.size() < kLength || !text.starts_with("\\u") || !read_whole(text.substr(2, 4), unit, 16))
    return std::nullopt;
  text.remove_prefix(kLength);
  return unit;
}

/// Moves the escape at the front of `text` to `decoded`. Gives what is wrong with it, or null.
const char* take_escape(std::string_view& text, std::string& decoded) {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  if (const std::size_t letter = kLetters.find(text[1]); letter != std::string_view::npos) {
    decoded += kMeanings[letter];
    text.remove_prefix(2);
    return nullptr;
  }
  if (text[1] != 'u') return R"(JSON has no such escape; write a backslash as `\\`, also in a regular expression)";
  std::optional<std::int32_t> code = take_code_unit(text);
  if (!code) return R"(`\u` takes four hexadecimal digits)";
  if (*code >= 0xD800 && *code < 0xDC00) {
    const std::int32_t low = take_code_unit(text).value_or(0);
    if (low >= 0xDC00 && low < 0xE000) code = 0x10000 + ((*code - 0xD800) << 10) + (low - 0xDC00);
  }
  if (!utf8proc_codepoint_valid(*code)) return "this escape is half of a surrogate pair, and no character";
  std::array<utf8proc_uint8_t, 4> bytes{};
  decoded.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(*code, bytes.data()));
  return nullptr;
}

}  // namespace

std::string decode_string(const Word& word, Report& report) {
  std::string decoded;
  for (std::string_view rest = word.text.substr(1, word.text.size() - 2); !rest.empty();) {
    const auto at = static_cast<std::uint32_t>(word.span.end - 1 - rest.size());
    const char* problem = nullptr;
    if (rest.front() == '\\') {
      problem = take_escape(rest, decoded);
    } else if (static_cast<unsigned char>(rest.front()) < ' ') {
      problem = R"(a string holds a control character only as an escape, such as `\t`)";
    } else {
      decoded += rest.front();
      rest.remove_prefix(1);
    }
    if (problem != nullptr) {
      report.error({word.span.file, at, at + 1}, problem);
      return std::string(word.text);
    }
  }
  return decoded;
}

Literal decode_literal(const Term& term, Report& report) {
  switch (term.token) {
    case TokenKind::number: return decode_number(term, report);
    case TokenKind::string: return {decode_string(term.word, report)};
    case TokenKind::null_word: return {nullptr};
    default: return {term.token == TokenKind::true_word};
  }
}

}  // namespace jertl::lang
