// The mistakes that people make in JSON, each told by what stands around the place.
#include "store/formats/json/json_mistake.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "store/formats/json/json_number.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kLongestQuote = 30;
constexpr const char* kNotUtf8 = "the text is not UTF-8; save the file as UTF-8";

bool is_word_byte(char byte) {
  return (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         std::string_view("_.+-").find(byte) != std::string_view::npos;
}

/// For a word that the parser has passed: whether it was complete, so that the blame lies with what follows.
bool is_whole_scalar(std::string_view word) {
  return word == "true" || word == "false" || word == "null" ||
         (!word.empty() && word.back() >= '0' && word.back() <= '9');
}

std::string clip_word(std::string_view word) {
  return std::string(word.substr(0, kLongestQuote)) + (word.size() > kLongestQuote ? "..." : "");
}

bool stopped_in_string(const JsonStop& stop) {
  bool inside = stop.starts_in_string;
  for (std::size_t at = 0; at < stop.offset; ++at) {
    if (inside && stop.text[at] == '\\') {
      ++at;
    } else if (stop.text[at] == '"') {
      inside = !inside;
    }
  }
  return inside;
}

bool ends_with_high_surrogate(std::string_view text) {
  if (text.ends_with('\\')) text.remove_suffix(1);
  if (text.size() < 6) return false;
  text.remove_prefix(text.size() - 6);
  return (text.starts_with("\\ud") || text.starts_with("\\uD")) && text.substr(3, 1).find_first_of("89abAB") == 0;
}

std::string explain_in_string(std::string_view before, std::string_view rest) {
  if (ends_with_high_surrogate(before)) return kLoneSurrogate;
  const auto byte = static_cast<unsigned char>(rest.empty() ? '\xFF' : rest[0]);
  if (byte == '\n') return "a string is not closed at the end of its line";
  if (before.ends_with('\\')) return "JSON has no such escape; a backslash is written `\\\\`";
  if (byte < ' ') return fmt::format("a string holds a control character, which must be written `\\u{:04x}`", byte);
  return kNotUtf8;
}

std::string expectation(const JsonStop& stop, char mark) {
  if (stop.innermost == '\0' || mark == ':' || (stop.innermost == '[' && (mark == '[' || mark == ',')))
    return "a value";
  if (stop.innermost == '[') return "`,` or `]`";
  if (mark == '{' || mark == ',') return "a key in double quotes";
  return stop.after_key ? "`:`" : "`,` or `}`";
}

std::string name_character(std::string_view rest) {
  const auto byte = static_cast<unsigned char>(rest[0]);
  if (byte < ' ' || byte == 0x7F || (byte == 0xC2 && static_cast<unsigned char>(rest[1]) < 0xA0))
    return "a control character";
  if (rest.starts_with("\u00A0")) return "a no-break space";
  if (rest.starts_with(kByteOrderMark)) return "a byte-order mark";
  rest = rest.substr(0, valid_utf8_prefix(rest.substr(0, 4)));
  std::size_t size = 1;
  while (size < rest.size() && is_utf8_continuation(rest[size])) ++size;
  return fmt::format("`{}`", rest.substr(0, size));
}

std::string explain_word(std::string_view word, const std::string& expected) {
  const std::string_view magnitude = word.substr(word.starts_with('-') ? 1 : 0);
  const bool is_numeric = !magnitude.empty() &&
                          magnitude.find_first_not_of("0123456789.+-eE") == std::string_view::npos &&
                          magnitude.find_first_of("0123456789") != std::string_view::npos;
  if (is_numeric && expected == "a value") {
    return fmt::format("`{}` is not a JSON number; text needs double quotes", clip_word(word));
  }
  return fmt::format("expected {}, found `{}`", expected, clip_word(word));
}

std::string explain_character(std::string_view rest, char mark, const std::string& expected) {
  if (rest.empty()) return "expected " + expected;
  if (valid_utf8_prefix(rest.substr(0, 4)) == 0) return kNotUtf8;
  for (const std::string_view quote : {"'", "“", "”", "„", "‘", "’"}) {
    if (rest.starts_with(quote)) return fmt::format("JSON needs the straight double quote `\"`, not `{}`", quote);
  }
  if (rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#')) return "JSON has no comments";
  if (mark == ',' && (rest[0] == ']' || rest[0] == '}'))
    return fmt::format("JSON allows no comma before `{}`", rest[0]);
  return fmt::format("expected {}, found {}", expected, name_character(rest));
}

}  // namespace

JsonMistake explain_syntax_error(const JsonStop& stop) {
  const std::string_view text = stop.text;
  if (stopped_in_string(stop)) {
    return {stop.offset, explain_in_string(text.substr(0, stop.offset), text.substr(stop.offset))};
  }

  std::size_t start = stop.offset;
  while (start > 0 && is_word_byte(text[start - 1])) --start;
  std::size_t end = stop.offset;
  while (end < text.size() && is_word_byte(text[end])) ++end;
  if (end == stop.offset && is_whole_scalar(text.substr(start, end - start))) start = end;

  std::size_t before = start;
  while (before > 0 && is_json_space(text[before - 1])) --before;
  const char mark = before > 0 ? text[before - 1] : stop.mark_before;
  const std::string expected = expectation(stop, mark);
  if (start != end) return {start, explain_word(text.substr(start, end - start), expected)};
  return {start, explain_character(text.substr(start), mark, expected)};
}

std::string explain_number_range(std::string_view digits) {
  if (is_float_text(digits)) return fmt::format("the number {} is too large for a float", clip_word(digits));
  return fmt::format(
      "the integer {} is out of range, which is -2^63 to 2^64-1; write it as a string or as a float, or read it with "
      "--big-integers text",
      clip_word(digits));
}

}  // namespace jertl::store
