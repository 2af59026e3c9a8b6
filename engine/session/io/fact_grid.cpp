// Chooses a grid's columns and fills its rows.
#include "engine/session/io/fact_grid.hpp"

#include <algorithm>
#include <compare>
#include <unordered_set>

namespace jertl::engine {

void FactGrid::add(PrintedFact fact) {
  auto* const copy = reinterpret_cast<store::Value*>(tuples_.allocate(fact.tuple.size_bytes()));
  fact.tuple = {copy, std::ranges::copy(fact.tuple, copy).out};
  facts_.push_back(fact);
}

void FactGrid::find_object_keys() {
  object_keys_.clear();
  std::unordered_set<store::Shape> shapes;
  std::unordered_set<store::Value, store::ValueHash> seen;
  for (const PrintedFact& fact : facts_) {
    const std::optional<store::Shape> shape = fact.shape(pool_);
    if (!shape || !shapes.insert(*shape).second) continue;
    for (const store::Value key : pool_.keys(*shape)) {
      if (seen.insert(key).second) object_keys_.push_back(key);
    }
  }
}

std::vector<std::string> FactGrid::arrange(std::size_t most_keys) {
  find_object_keys();
  if (object_keys_.size() > most_keys) object_keys_.clear();
  has_key_column_ = std::ranges::any_of(facts_, [](const PrintedFact& fact) { return !fact.key.is_none(); });
  has_value_column_ =
      object_keys_.empty() || std::ranges::any_of(facts_, [&](const PrintedFact& fact) { return !fact.shape(pool_); });

  std::vector<std::string> names;
  for (const store::Value key : object_keys_) names.emplace_back(pool_.text(key));
  const auto unused = [&](std::string name) {
    while (std::ranges::find(names, name) != names.end()) name.insert(0, 1, '_');
    return name;
  };
  if (has_key_column_) names.insert(names.begin(), unused("key"));
  if (has_value_column_) names.push_back(unused("value"));
  return names;
}

store::Value FactGrid::field(const PrintedFact& fact, store::Value key) const {
  const std::optional<store::Shape> shape = fact.shape(pool_);
  const std::int32_t at = shape ? pool_.position(*shape, key) : -1;
  return at < 0 ? store::Value::none() : fact.parts(pool_)[static_cast<std::size_t>(at)];
}

// The facts come in value order, which the stable sort leaves to the column of whole values.
void FactGrid::sort_by_columns() {
  if (object_keys_.empty() && !has_key_column_) return;
  const auto compare = [&](store::Value left, store::Value right) {
    return left.is_none() || right.is_none() ? left.is_none() <=> right.is_none() : pool_.compare(left, right);
  };
  std::stable_sort(facts_.begin(), facts_.end(), [&](const PrintedFact& left, const PrintedFact& right) {
    std::strong_ordering order = compare(left.key, right.key);
    for (auto key = object_keys_.begin(); order == 0 && key != object_keys_.end(); ++key) {
      order = compare(field(left, *key), field(right, *key));
    }
    return order < 0;
  });
}

const std::vector<FactGrid::Cell>& FactGrid::row(std::size_t index) {
  const PrintedFact& fact = facts_[index];
  const std::optional<store::Shape> shape = object_keys_.empty() ? std::nullopt : fact.shape(pool_);
  cells_.clear();
  if (has_key_column_) cells_.push_back({fact.key});
  for (const store::Value key : object_keys_) cells_.push_back({field(fact, key)});
  if (has_value_column_) cells_.push_back(shape ? Cell{} : Cell{fact.value, fact.value.is_none() ? &fact : nullptr});
  return cells_;
}

}  // namespace jertl::engine
