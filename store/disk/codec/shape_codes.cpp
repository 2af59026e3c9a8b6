// Spells out a shape, and counts the shapes of a sample.
#include "store/disk/codec/shape_codes.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "store/disk/codec/tags.hpp"

namespace jertl::store::disk {
namespace {

struct ShapeCount {
  Shape shape;
  std::size_t objects = 0;
};

/// In the order first met. It goes breadth first, and only so far, since values that share parts can be vast.
std::vector<ShapeCount> count_shapes(const Pool& pool, std::span<const Value> sample) {
  constexpr std::size_t kMostValues = 8192;
  constexpr std::size_t kMostPartsOfOne = 64;
  std::vector<ShapeCount> counts;
  std::unordered_map<Shape, std::size_t> places;
  std::vector<Value> values(sample.begin(), sample.end());
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Value value = values[at];
    if (value.is_object()) {
      const auto [place, is_new] = places.try_emplace(pool.shape_of(value), counts.size());
      if (is_new) counts.push_back({place->first});
      ++counts[place->second].objects;
    }
    if (pool.depth(value) < 2 || values.size() >= kMostValues) continue;
    const auto parts = pool.elements(value);
    for (const Value part : parts.first(std::min(parts.size(), kMostPartsOfOne))) {
      if (pool.depth(part) > 0) values.push_back(part);
    }
  }
  return counts;
}

}  // namespace

ShapeCode code_of(const Pool& pool, Shape shape) {
  const auto positions = pool.sorted_positions(shape);
  ByteWriter names;
  ByteWriter order;
  for (const std::uint32_t position : positions) {
    names.counted(pool.text(pool.keys(shape)[position]));
    order.varint(position + 1);
  }
  ByteWriter keys;
  write_tag(Sort::object, positions.size(), keys);
  keys.counted(names.bytes());
  return {std::string(keys.bytes()), std::string(std::ranges::is_sorted(positions) ? Bytes("\0", 1) : order.bytes())};
}

KnownShapes commonest_shapes(const Pool& pool, std::span<const Value> sample) {
  constexpr std::size_t kMostBytes = 2048;  // they are written again with every change to their table
  std::vector<ShapeCount> counts = count_shapes(pool, sample);
  std::ranges::stable_sort(counts, std::greater(), &ShapeCount::objects);
  KnownShapes known;
  std::size_t bytes = 0;
  for (const ShapeCount& count : counts) {
    if (known.size() == kNumberFollows) break;
    ShapeCode code = code_of(pool, count.shape);
    if (bytes + code.keys.size() > kMostBytes) continue;
    bytes += code.keys.size();
    known.push_back(std::move(code));
  }
  return known;
}

}  // namespace jertl::store::disk
