#include "lang/tables/box_tree.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace jertl::lang {
namespace {

constexpr std::size_t kBoxesInLeaf = 8;

bool is_within(const std::int32_t* point, const std::vector<std::int32_t>& limit) {
  for (const std::int32_t most : limit) {
    if (*point++ > most) return false;
  }
  return true;
}

}  // namespace

void BoxTree::add(const Box& box, std::size_t label) {
  for (const Run& side : box) points_.insert(points_.end(), {side.first, -side.last});
  labels_.push_back(label);
}

void BoxTree::finish() {
  order_.resize(labels_.size());
  std::iota(order_.begin(), order_.end(), 0);
  build(0, order_, 0);
}

void BoxTree::build(std::size_t node, Entries entries, std::size_t axis) {
  least_.resize(std::max(least_.size(), (node + 1) * width_), std::numeric_limits<std::int32_t>::max());
  std::int32_t* least = least_.data() + node * width_;
  for (const std::uint32_t entry : entries) {
    for (std::size_t at = 0; at < width_; ++at) least[at] = std::min(least[at], point(entry)[at]);
  }
  if (entries.size() <= kBoxesInLeaf) return;
  const auto differs = [&](std::uint32_t entry) { return point(entry)[axis] != least[axis]; };
  for (std::size_t tried = 0; tried < splitting_ && std::ranges::none_of(entries, differs); ++tried) {
    axis = (axis + 1) % splitting_;
  }
  const std::size_t half = entries.size() / 2;
  std::nth_element(entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(half), entries.end(),
                   [&](std::uint32_t one, std::uint32_t other) { return point(one)[axis] < point(other)[axis]; });
  build(2 * node + 1, entries.first(half), (axis + 1) % splitting_);
  build(2 * node + 2, entries.subspan(half), (axis + 1) % splitting_);
}

bool BoxTree::find(std::size_t node, std::span<const std::uint32_t> entries, const std::vector<std::int32_t>& limit,
                   const Accept& accept) const {
  if (!is_within(least_.data() + node * width_, limit)) return false;
  if (entries.size() <= kBoxesInLeaf) {
    return std::ranges::any_of(
        entries, [&](std::uint32_t entry) { return is_within(point(entry), limit) && accept(labels_[entry]); });
  }
  const std::size_t half = entries.size() / 2;
  return find(2 * node + 1, entries.first(half), limit, accept) ||
         find(2 * node + 2, entries.subspan(half), limit, accept);
}

bool BoxTree::find_holding(const Box& box, const Accept& accept) const {
  std::vector<std::int32_t> limit;
  limit.reserve(width_);
  for (const Run& side : box) limit.insert(limit.end(), {side.first, -side.last});
  return find(0, order_, limit, accept);
}

bool BoxTree::find_meeting(const Box& box, const Accept& accept) const {
  Box backwards = box;
  for (Run& side : backwards) std::swap(side.first, side.last);
  return find_holding(backwards, accept);
}

}  // namespace jertl::lang
