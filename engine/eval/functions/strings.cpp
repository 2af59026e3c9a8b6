// The built-in functions that measure, search, split and join strings.
#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/text.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

Value call_len(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  if (!arguments[0].is_string()) return pool.integer(pool.elements(arguments[0]).size());
  charge(runtime, pool.text(arguments[0]).size());
  return pool.integer(count_code_points(pool.text(arguments[0])));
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

constexpr auto kStringFunctions = std::to_array<Builtin>({
    {"len", {Takes::container}, call_len},
    {"starts_with", {Takes::text, Takes::string}, call_starts_with},
    {"ends_with", {Takes::text, Takes::string}, call_ends_with},
    {"split", {Takes::string, Takes::string}, call_split},
    {"join", {Takes::array, Takes::string}, call_join},
});

}  // namespace

std::span<const Builtin> string_functions() { return kStringFunctions; }

}  // namespace jertl::engine
