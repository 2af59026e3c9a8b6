// The built-in functions on arrays.
#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/text.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

std::vector<Value> copy_elements(Runtime& runtime, Value array) {
  std::vector<Value> elements;
  extend(runtime, elements, runtime.pool().elements(array));
  return elements;
}

Value call_sort(Runtime& runtime, Arguments arguments) {
  std::vector<Value> elements = copy_elements(runtime, arguments[0]);
  std::ranges::stable_sort(elements, value_order(runtime));
  return make_array(runtime, elements);
}

Value call_unique(Runtime& runtime, Arguments arguments) {
  std::vector<Value> elements = copy_elements(runtime, call_sort(runtime, arguments));
  const auto same = [&](Value left, Value right) { return runtime.pool().same(left, right); };
  elements.erase(std::unique(elements.begin(), elements.end(), same), elements.end());
  return make_array(runtime, elements);
}

Value call_reverse(Runtime& runtime, Arguments arguments) {
  std::vector<Value> elements = copy_elements(runtime, arguments[0]);
  std::ranges::reverse(elements);
  return make_array(runtime, elements);
}

Value call_flatten(Runtime& runtime, Arguments arguments) {
  const Pool& pool = runtime.pool();
  std::vector<Value> elements;
  for (const Value& element : pool.elements(arguments[0])) {
    extend(runtime, elements, element.is_array() ? pool.elements(element) : std::span(&element, 1));
  }
  return make_array(runtime, elements);
}

Value call_enumerate(Runtime& runtime, Arguments arguments) {
  Pool& pool = runtime.pool();
  std::int64_t index = 0;
  return map_array(runtime, pool.elements(arguments[0]), [&](Value element) {
    return pool.array(std::array{pool.integer(index++), element});
  });
}

Value call_range(Runtime& runtime, Arguments arguments) {
  constexpr store::Wide kBeyondAnyMemory = store::Wide{1} << 56;
  Pool& pool = runtime.pool();
  store::Wide next = pool.as_integer(arguments[0]);
  const auto count =
      static_cast<std::size_t>(std::clamp<store::Wide>(pool.as_integer(arguments[1]) - next, 0, kBeyondAnyMemory));
  runtime.budget().reserve(2 * count * sizeof(Value));
  std::vector<Value> elements;
  elements.reserve(count);
  while (elements.size() < count) {
    runtime.budget().tick();
    elements.push_back(pool.integer(next++));
  }
  return make_array(runtime, elements);
}

Value call_slice(Runtime& runtime, Arguments arguments) {
  const Pool& pool = runtime.pool();
  const Value whole = arguments[0];
  const store::Wide size = whole.is_array() ? pool.elements(whole).size() : count_code_points(pool.text(whole));
  const auto position_of = [&](Value index) {
    const store::Wide written = pool.as_integer(index);
    return static_cast<std::size_t>(std::clamp<store::Wide>(written < 0 ? written + size : written, 0, size));
  };
  const std::size_t from = position_of(arguments[1]);
  const std::size_t count = std::max(from, position_of(arguments[2])) - from;
  if (whole.is_array()) return make_array(runtime, pool.elements(whole).subspan(from, count));

  const std::string_view text = pool.text(whole);
  charge(runtime, text.size());
  const std::size_t start = skip_code_points(text, 0, from);
  return make_string(runtime, text.substr(start, skip_code_points(text, start, count) - start));
}

constexpr auto kArrayFunctions = std::to_array<Builtin>({
    {"sort", {Takes::array}, call_sort},
    {"unique", {Takes::array}, call_unique},
    {"reverse", {Takes::array}, call_reverse},
    {"flatten", {Takes::array}, call_flatten},
    {"enumerate", {Takes::array}, call_enumerate},
    {"range", {Takes::integer, Takes::integer}, call_range},
    {"slice", {Takes::sequence, Takes::integer, Takes::integer}, call_slice},
});

}  // namespace

std::span<const Builtin> array_functions() { return kArrayFunctions; }

}  // namespace jertl::engine
