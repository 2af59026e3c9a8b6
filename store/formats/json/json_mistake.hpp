// Says in plain words why a text is not JSON. The parser itself reports little more than where it stopped.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace jertl::store {

/// What is known about the place where the parser stopped.
struct JsonStop {
  std::string_view text;  // a line, or the part of it that is at hand
  std::size_t offset = 0;
  bool starts_in_string = false;
  char mark_before = '\0';  // the last character before `text` that is not white space
  char innermost = '\0';    // `[`, `{`, or a zero at the top
  bool after_key = false;
};

struct JsonMistake {
  std::size_t offset;  // of its start in the text
  std::string message;
};

constexpr const char* kLoneSurrogate = "a `\\u` escape is half of a surrogate pair, and its other half is missing";

JsonMistake explain_syntax_error(const JsonStop& stop);
/// `digits` are a number that no value can hold.
std::string explain_number_range(std::string_view digits);

constexpr bool is_json_space(char byte) { return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r'; }

}  // namespace jertl::store
