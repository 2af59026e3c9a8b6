// The built-in functions on objects.
#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

/// The array of `pick(key, value)` for each member, in the order of the keys.
template <class Pick>
Value list_members(Runtime& runtime, Value object, Pick pick) {
  const Pool& pool = runtime.pool();
  const store::Shape shape = pool.shape_of(object);
  return map_array(runtime, pool.sorted_positions(shape), [&](std::uint32_t position) {
    return pick(pool.keys(shape)[position], pool.elements(object)[position]);
  });
}

Value call_keys(Runtime& runtime, Arguments arguments) {
  return list_members(runtime, arguments[0], [](Value key, Value) { return key; });
}

Value call_values(Runtime& runtime, Arguments arguments) {
  return list_members(runtime, arguments[0], [](Value, Value value) { return value; });
}

Value call_entries(Runtime& runtime, Arguments arguments) {
  return list_members(runtime, arguments[0], [&](Value key, Value value) {
    return runtime.pool().array(std::array{key, value});
  });
}

Value call_object(Runtime& runtime, Arguments arguments) {
  const Pool& pool = runtime.pool();
  Members members;
  for (const Value pair : pool.elements(arguments[0])) {
    const auto parts = pair.is_array() ? pool.elements(pair) : std::span<const Value>();
    if (parts.size() != 2 || !parts[0].is_string()) {
      return runtime.fail("`object` needs pairs of a string and a value, not {}", pair);
    }
    members.add(parts[0], parts[1]);
  }
  return members.make_object(runtime);
}

constexpr auto kObjectFunctions = std::to_array<Builtin>({
    {"keys", {Takes::object}, call_keys},
    {"values", {Takes::object}, call_values},
    {"entries", {Takes::object}, call_entries},
    {"object", {Takes::array}, call_object},
});

}  // namespace

std::span<const Builtin> object_functions() { return kObjectFunctions; }

}  // namespace jertl::engine
