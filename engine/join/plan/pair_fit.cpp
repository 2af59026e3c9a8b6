#include "engine/join/plan/pair_fit.hpp"

#include <algorithm>

namespace jertl::engine {

PairFit fit_to_pairs(const lang::Pattern& pattern, const PairKeys& keys) {
  using enum PairAccess::Fit;
  std::array<const lang::Pattern*, 2> columns{};
  if (const auto* array = std::get_if<lang::ArrayPattern>(&pattern.node)) {
    const auto is_splat = [](const lang::Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); };
    if (keys) return {never, columns};
    if (std::ranges::any_of(array->elements, is_splat)) return {as_value, columns};
    if (array->elements.size() != 2) return {never, columns};
    return {by_column, {&array->elements.front(), &array->elements.back()}};
  }
  if (const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
    for (std::size_t at = 0; keys && at < object->keys.size(); ++at) {
      const auto column = std::ranges::find(*keys, object->keys[at]) - keys->begin();
      if (column == 2) return {never, columns};
      columns[column] = &object->values[at];
    }
    if (!keys) return {never, columns};
    return {object->rest ? as_value : by_column, columns};
  }
  return {std::holds_alternative<lang::Wildcard>(pattern.node) ? by_column : as_value, columns};
}

}  // namespace jertl::engine
