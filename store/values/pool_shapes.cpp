// Finding the shape of a list of keys, and a key's place in a shape.
#include <boost/container/small_vector.hpp>
#include <numeric>

#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

using KeyList = boost::container::small_vector<Value, 16>;

constexpr auto kWordOf = [](Value key) { return key.word(); };

std::span<const Value> span_of(const KeyList& list) { return {list.data(), list.size()}; }

KeyList ordered_by_word(std::span<const Value> keys) {
  KeyList ordered(keys.begin(), keys.end());
  std::ranges::sort(ordered, {}, kWordOf);
  return ordered;
}

/// The first of each key, in the order written. `ordered` is all of `keys`, by word.
KeyList first_of_each(std::span<const Value> keys, const KeyList& ordered) {
  std::vector<bool> seen(ordered.size());
  KeyList distinct;
  for (const Value key : keys) {
    const auto rank = std::ranges::lower_bound(ordered, key.word(), {}, kWordOf) - ordered.begin();
    if (!seen[static_cast<std::size_t>(rank)]) distinct.push_back(key);
    seen[static_cast<std::size_t>(rank)] = true;
  }
  return distinct;
}

}  // namespace

Shape& Pool::recent_shape(std::span<const Value> keys) {
  std::uint64_t hash = 0;
  for (const Value key : keys) hash = mix(hash, key);
  return shape_guess(hash);
}

bool Pool::has_keys(Shape shape, std::span<const Value> keys) const {
  return tables_[kShapes].holds(static_cast<std::uint32_t>(shape)) && std::ranges::equal(this->keys(shape), keys);
}

Shape Pool::shape(std::span<const Value> keys) {
  Shape& found = recent_shape(keys);
  if (!has_keys(found, keys)) {
    found =
        mode_ == Mode::plain ? find_or_add_shape(keys, keys) : find_or_add_shape(keys, span_of(ordered_by_word(keys)));
  }
  if (pinnings_ != 0) tables_[kShapes].pin(static_cast<std::uint32_t>(found));
  return found;
}

Shape Pool::find_or_add_shape(std::span<const Value> keys, std::span<const Value> identity) {
  NodeTable& shapes = tables_[kShapes];
  const std::uint32_t hash = NodeTable::hash(bytes_of(identity));
  if (const std::uint32_t id = shapes.find(bytes_of(identity), hash); id != NodeTable::kAbsent) return Shape{id};

  const Shape made{shapes.add(bytes_of(identity), hash)};
  std::ranges::copy(keys, section<Value>(made, kKeys).begin());
  const auto order = [&](Section which, auto rank_of_position) {
    const std::span<std::uint32_t> positions = section<std::uint32_t>(made, which);
    std::iota(positions.begin(), positions.end(), 0U);
    std::ranges::sort(positions, {}, rank_of_position);
  };
  order(kByText, [&](std::uint32_t at) { return text(keys[at]); });
  order(kByWord, [&](std::uint32_t at) { return keys[at].word(); });
  return made;
}

Value Pool::object_of_unordered(std::span<const Value> keys, std::span<const Value> values) {
  const KeyList ordered = ordered_by_word(keys);
  const bool distinct = std::ranges::adjacent_find(ordered) == ordered.end();
  const Shape found = distinct ? shape(keys) : shape(span_of(first_of_each(keys, ordered)));
  if (has_keys(found, keys)) return object(found, values);

  KeyList placed(this->keys(found).size());
  for (std::size_t at = 0; at < keys.size(); ++at)
    placed[static_cast<std::size_t>(position(found, keys[at]))] = values[at];
  return object(found, span_of(placed));
}

std::int32_t Pool::search_position(Shape shape, Value key) const {
  const std::span<const Value> all = keys(shape);
  const std::span<const std::uint32_t> positions = section<std::uint32_t>(shape, kByWord);
  const auto found =
      std::ranges::lower_bound(positions, key.word(), {}, [&](std::uint32_t at) { return all[at].word(); });
  return found != positions.end() && all[*found] == key ? static_cast<std::int32_t>(*found) : -1;
}

}  // namespace jertl::store
