// The built-in functions on strings. What they know of Unicode comes from utf8proc.
#include <utf8proc.h>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/text.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

using CodePoint = utf8proc_int32_t;

/// Takes the first code point off `text`, which is not empty.
CodePoint take_code_point(std::string_view& text) {
  CodePoint point = 0;
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  text.remove_prefix(static_cast<std::size_t>(utf8proc_iterate(bytes, std::ssize(text), &point)));
  return point;
}

void append_code_point(std::string& text, CodePoint point) { store::append_utf8(text, static_cast<char32_t>(point)); }

bool is_white_space(CodePoint point) {
  constexpr CodePoint kNextLine = 0x85;
  const utf8proc_category_t category = utf8proc_category(point);
  return (point >= '\t' && point <= '\r') || point == kNextLine || category == UTF8PROC_CATEGORY_ZS ||
         category == UTF8PROC_CATEGORY_ZL || category == UTF8PROC_CATEGORY_ZP;
}

bool has_case(CodePoint point) { return utf8proc_tolower(point) != utf8proc_toupper(point); }

Value call_len(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  if (!arguments[0].is_string()) return pool.integer(pool.elements(arguments[0]).size());
  charge(runtime, pool.text(arguments[0]).size());
  return pool.integer(count_code_points(pool.text(arguments[0])));
}

/// A sigma that ends a word has a form of its own.
Value call_lower(Runtime& runtime, Arguments arguments) {
  std::string_view rest = runtime.pool().text(arguments[0]);
  runtime.budget().reserve(2 * rest.size());
  std::string lower;
  for (CodePoint before = 0; !rest.empty();) {
    const CodePoint point = take_code_point(rest);
    std::string_view after = rest;
    const bool is_final = point == U'Σ' && has_case(before) && (after.empty() || !has_case(take_code_point(after)));
    append_code_point(lower, is_final ? CodePoint{U'ς'} : utf8proc_tolower(point));
    before = point;
  }
  return make_string(runtime, lower);
}

/// A small letter that folds to several, as `ß` does, becomes that many capitals.
Value call_upper(Runtime& runtime, Arguments arguments) {
  std::string_view rest = runtime.pool().text(arguments[0]);
  runtime.budget().reserve(2 * rest.size());
  std::string upper;
  while (!rest.empty()) {
    std::array<CodePoint, 4> letters{take_code_point(rest)};
    std::ptrdiff_t count = 1;
    if (utf8proc_category(letters[0]) == UTF8PROC_CATEGORY_LL) {
      count = utf8proc_decompose_char(letters[0], letters.data(), std::ssize(letters), UTF8PROC_CASEFOLD, nullptr);
    }
    for (const CodePoint letter : std::span(letters).first(static_cast<std::size_t>(count))) {
      append_code_point(upper, utf8proc_toupper(letter));
    }
  }
  return make_string(runtime, upper);
}

Value call_trim(Runtime& runtime, Arguments arguments) {
  const std::string_view text = runtime.pool().text(arguments[0]);
  charge(runtime, text.size());
  std::size_t start = text.size();
  std::size_t end = text.size();
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t offset = text.size() - rest.size();
    if (is_white_space(take_code_point(rest))) continue;
    start = std::min(start, offset);
    end = text.size() - rest.size();
  }
  return make_string(runtime, text.substr(start, end - start));
}

Value call_starts_with(Runtime& runtime, Arguments arguments) {
  return Value::boolean(runtime.pool().text(arguments[0]).starts_with(runtime.pool().text(arguments[1])));
}

Value call_ends_with(Runtime& runtime, Arguments arguments) {
  return Value::boolean(runtime.pool().text(arguments[0]).ends_with(runtime.pool().text(arguments[1])));
}

Value call_split(Runtime& runtime, Arguments arguments) {
  std::string_view rest = runtime.pool().text(arguments[0]);
  const std::string_view separator = runtime.pool().text(arguments[1]);
  std::vector<Value> parts;
  while (!separator.empty() || !rest.empty()) {
    const std::size_t end = separator.empty() ? skip_code_points(rest, 0, 1) : find_text(rest, separator);
    extend(runtime, parts, std::array{make_string(runtime, rest.substr(0, end))});
    if (end == std::string_view::npos) break;
    rest.remove_prefix(end + separator.size());
  }
  return make_array(runtime, parts);
}

Value call_join(Runtime& runtime, Arguments arguments) {
  const Pool& pool = runtime.pool();
  std::string text;
  std::string_view separator;
  for (const Value part : pool.elements(arguments[0])) {
    if (!part.is_string()) return runtime.fail("`join` needs strings, not {}\n`map(to_string, xs)` gives them", part);
    extend(runtime, text, std::exchange(separator, pool.text(arguments[1])));
    extend(runtime, text, pool.text(part));
    runtime.budget().tick();
  }
  return make_string(runtime, text);
}

Value call_char(Runtime& runtime, Arguments arguments) {
  const Value number = arguments[0];
  const CodePoint point = number.is_small() ? static_cast<CodePoint>(number.small()) : -1;
  if (!utf8proc_codepoint_valid(point)) return runtime.fail("{} is not the code point of a character", number);
  std::string text;
  append_code_point(text, point);
  return runtime.pool().string(text);
}

Value call_code(Runtime& runtime, Arguments arguments) {
  std::string_view text = runtime.pool().text(arguments[0]);
  if (text.empty()) return runtime.fail("`code` needs a string that is not empty");
  return Value::small(take_code_point(text));
}

constexpr auto kStringFunctions = std::to_array<Builtin>({
    {"len", {Takes::container}, call_len},
    {"lower", {Takes::string}, call_lower},
    {"upper", {Takes::string}, call_upper},
    {"trim", {Takes::string}, call_trim},
    {"starts_with", {Takes::string, Takes::string}, call_starts_with},
    {"ends_with", {Takes::string, Takes::string}, call_ends_with},
    {"split", {Takes::string, Takes::string}, call_split},
    {"join", {Takes::array, Takes::string}, call_join},
    {"char", {Takes::integer}, call_char},
    {"code", {Takes::string}, call_code},
});

}  // namespace

std::span<const Builtin> string_functions() { return kStringFunctions; }

}  // namespace jertl::engine
