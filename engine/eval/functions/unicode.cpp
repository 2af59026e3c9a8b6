// The built-in functions on strings that know Unicode's characters, which they do by utf8proc.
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

/// utf8proc would put a run of marks in order in quadratic time, so it is left only the steps around that.
Value call_normalize(Runtime& runtime, Arguments arguments) {
  constexpr auto kComposed = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
  std::string_view rest = runtime.pool().text(arguments[0]);
  charge(runtime, rest.size());
  if (count_code_points(rest) == rest.size()) return arguments[0];
  std::vector<CodePoint> points;
  while (!rest.empty()) {
    std::array<CodePoint, 4> parts{};
    const auto count =
        utf8proc_decompose_char(take_code_point(rest), parts.data(), std::ssize(parts), kComposed, nullptr);
    extend(runtime, points, std::span(parts).first(static_cast<std::size_t>(count)));
  }
  const auto mark_class = [](CodePoint point) { return utf8proc_get_property(point)->combining_class; };
  for (auto run = points.begin(); run != points.end();) {
    const auto end = std::ranges::find(run, points.end(), 0, mark_class);
    if (end - run > 1) std::ranges::stable_sort(run, end, {}, mark_class);
    run = end == points.end() ? end : end + 1;
  }
  points.resize(static_cast<std::size_t>(utf8proc_normalize_utf32(points.data(), std::ssize(points), kComposed)));
  std::string text;
  for (const CodePoint point : points) append_code_point(text, point);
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

constexpr auto kUnicodeFunctions = std::to_array<Builtin>({
    {"lower", {Takes::string}, call_lower},
    {"upper", {Takes::string}, call_upper},
    {"trim", {Takes::string}, call_trim},
    {"normalize", {Takes::string}, call_normalize},
    {"char", {Takes::integer}, call_char},
    {"code", {Takes::string}, call_code},
});

}  // namespace

std::span<const Builtin> unicode_functions() { return kUnicodeFunctions; }

}  // namespace jertl::engine
