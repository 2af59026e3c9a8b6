// The built-in functions that name a value's type, or change it.
#include <charconv>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/numbers/arithmetic.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

Value call_type(Runtime& runtime, Arguments arguments) {
  static constexpr std::array kNames{"null", "boolean", "integer", "float", "string", "array", "object"};
  return runtime.pool().string(kNames[static_cast<std::size_t>(runtime.pool().type(arguments[0]))]);
}

void append_as_text(Runtime& runtime, std::string& text, Value value) {
  if (value.is_string()) return extend(runtime, text, runtime.pool().text(value));
  store::reserve_copy(runtime.pool(), value, store::kUsualTextBytes, runtime.budget());
  store::append_canonical_json(text, runtime.pool(), value);
}

/// `to_string` too, which is `concat` of one value.
Value call_concat(Runtime& runtime, Arguments arguments) {
  if (arguments.size() == 1 && arguments[0].is_string()) return arguments[0];
  std::string text;
  for (const Value value : arguments) append_as_text(runtime, text, value);
  return make_string(runtime, text);
}

template <class Number>
std::errc read_whole_text(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return end == text.data() + text.size() ? error : std::errc::invalid_argument;
}

/// Reads a JSON number, which may also have spaces around it, a `+`, leading zeros, or no digit before its point.
Value read_number(Runtime& runtime, Value string, bool as_float) {
  constexpr std::string_view kSpaces = " \t\r\n";
  Pool& pool = runtime.pool();
  std::string_view text = pool.text(string);
  charge(runtime, text.size());
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpaces)));
  text = text.substr(0, text.find_last_not_of(kSpaces) + 1);
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);

  std::errc error = std::errc::invalid_argument;
  Value number;
  if (text.find_first_not_of("0123456789") == std::string_view::npos && !as_float) {
    std::uint64_t magnitude = 0;
    error = read_whole_text(text, magnitude);
    number = integer_in_range(pool, is_negative ? -Wide{magnitude} : Wide{magnitude});
  } else if (text.find_first_of(".0123456789") == 0) {
    double magnitude = 0;
    error = read_whole_text(text, magnitude);
    const bool is_tiny = text.find('-') != std::string_view::npos;
    if (error == std::errc::result_out_of_range && is_tiny) error = std::errc();
    number = pool.floating(is_negative ? -magnitude : magnitude);
  }
  if (error == std::errc::invalid_argument) return runtime.fail("{} is not a number", string);
  return error == std::errc() && !number.is_none() ? number : runtime.fail("the number {} is out of range", string);
}

template <bool kAsFloat>
Value call_to_number(Runtime& runtime, Arguments arguments) {
  const Value value = arguments[0];
  if (value.is_string()) return read_number(runtime, value, kAsFloat);
  if (!value.is_number()) {
    return runtime.fail("`{}` needs a number or a string, not {}", kAsFloat ? "to_float" : "to_number", value);
  }
  return kAsFloat ? runtime.pool().floating(runtime.pool().as_double(value)) : value;
}

constexpr auto kTypeFunctions = std::to_array<Builtin>({
    {"type", {Takes::anything}, call_type},
    {"to_string", {Takes::anything}, call_concat},
    {"concat", {Takes::anything, Takes::more}, call_concat},
    {"to_number", {Takes::anything}, call_to_number<false>},
    {"to_float", {Takes::anything}, call_to_number<true>},
});

}  // namespace

std::span<const Builtin> type_functions() { return kTypeFunctions; }

}  // namespace jertl::engine
