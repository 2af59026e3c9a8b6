// `map` and its kin, and what each does with an element that `f` does not match.
#include "engine/eval/functions/higher_order.hpp"

#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

bool has_failed(const Applied& applied) { return applied.matched && applied.value.is_none(); }

bool says_yes(const BoundMapping& f, const Applied& applied) {
  return applied.matched && f.runtime.pool().truthy(applied.value);
}

/// The result of `f`, which must match.
Value insist(const BoundMapping& f, const char* function, Value element) {
  const Applied applied = f(element);
  return applied.matched ? applied.value : f.runtime.fail("the function of `{}` does not match {}", function, element);
}

template <bool kFilters>
Value call_map_or_filter(const BoundMapping& f, Value array, Value /*start*/) {
  std::vector<Value> results;
  for (const Value element : f.runtime.pool().elements(array)) {
    const Applied applied = f(element);
    if (has_failed(applied)) return Value::none();
    if (kFilters ? says_yes(f, applied) : applied.matched) results.push_back(kFilters ? element : applied.value);
  }
  return make_array(f.runtime, results);
}

/// `any` stops at a yes, and `all` at a no.
template <bool kStopsAt>
Value call_any_or_all(const BoundMapping& f, Value array, Value /*start*/) {
  for (const Value element : f.runtime.pool().elements(array)) {
    const Applied applied = f(element);
    if (has_failed(applied)) return Value::none();
    if (says_yes(f, applied) == kStopsAt) return Value::boolean(kStopsAt);
  }
  return Value::boolean(!kStopsAt);
}

Value call_reduce(const BoundMapping& f, Value array, Value start) {
  Pool& pool = f.runtime.pool();
  Value so_far = start;
  for (const Value element : pool.elements(array)) {
    so_far = insist(f, "reduce", pool.array(std::array{so_far, element}));
    if (so_far.is_none()) break;
  }
  return so_far;
}

Value call_sort_by(const BoundMapping& f, Value array, Value /*start*/) {
  using Keyed = std::pair<Value, Value>;
  std::vector<Keyed> keyed;
  for (const Value element : f.runtime.pool().elements(array)) {
    keyed.emplace_back(insist(f, "sort_by", element), element);
    if (keyed.back().first.is_none()) return Value::none();
  }
  std::ranges::stable_sort(keyed, value_order(f.runtime), &Keyed::first);
  return map_array(f.runtime, keyed, [](const Keyed& item) { return item.second; });
}

/// The object with `change(value)` for each value, and without those that it does not match.
template <class Change>
Value change_values(Runtime& runtime, Value object, const Change& change) {
  const Pool& pool = runtime.pool();
  const auto keys = pool.keys(pool.shape_of(object));
  Members members;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const Applied applied = change(pool.elements(object)[index]);
    if (has_failed(applied)) return Value::none();
    if (applied.matched) members.add(keys[index], applied.value);
  }
  return members.make_object(runtime);
}

Value call_map_values(const BoundMapping& f, Value object, Value /*start*/) {
  return change_values(f.runtime, object, f);
}

Value call_walk(const BoundMapping& f, Value value, Value /*start*/) {
  const auto walk_part = [&](Value part) { return call_walk(f, part, {}); };
  if (value.is_array()) {
    value = map_array(f.runtime, f.runtime.pool().elements(value), walk_part);
  } else if (value.is_object()) {
    value = change_values(f.runtime, value, [&](Value part) { return Applied{true, walk_part(part)}; });
  }
  if (value.is_none()) return value;
  const Applied applied = f(value);
  return applied.matched ? applied.value : value;
}

constexpr auto kHigherOrderFunctions = std::to_array<HigherOrder>({
    {"map", Takes::array, call_map_or_filter<false>},
    {"filter", Takes::array, call_map_or_filter<true>},
    {"any", Takes::array, call_any_or_all<true>},
    {"all", Takes::array, call_any_or_all<false>},
    {"reduce", Takes::array, call_reduce},
    {"sort_by", Takes::array, call_sort_by},
    {"map_values", Takes::object, call_map_values},
    {"walk", Takes::anything, call_walk},
});

}  // namespace

const HigherOrder* find_higher_order(std::string_view name) {
  const auto* found = std::ranges::find(kHigherOrderFunctions, name, &HigherOrder::name);
  return found == kHigherOrderFunctions.end() ? nullptr : found;
}

}  // namespace jertl::engine
