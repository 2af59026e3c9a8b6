// A k-d tree of boxes. A box is held as the point of its lower ends and its negated upper ends, so that both "meets"
// and "contains" ask for the points that nowhere exceed a limit.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lang/tables/samples.hpp"

namespace jertl::lang {

class BoxTree {
 public:
  /// One run for each side.
  using Box = std::vector<Run>;
  /// Is given the label of a box, and gives true to end the search.
  using Accept = std::function<bool(std::size_t)>;

  /// The tree is split along the first `splitting` sides only; the others still prune a search.
  BoxTree(std::size_t sides, std::size_t splitting) : width_(2 * sides), splitting_(2 * splitting) {}

  void add(const Box& box, std::size_t label);
  /// Call it once, after the last box.
  void finish();

  /// Whether `accept` took one of the boxes that have a point in common with `box`.
  bool find_meeting(const Box& box, const Accept& accept) const;
  /// The same for those that hold all of it. A side that is given backwards, last before first, need only be met.
  bool find_holding(const Box& box, const Accept& accept) const;

 private:
  using Entries = std::span<std::uint32_t>;

  const std::int32_t* point(std::uint32_t entry) const { return points_.data() + entry * width_; }
  void build(std::size_t node, Entries entries, std::size_t axis);
  bool find(std::size_t node, std::span<const std::uint32_t> entries, const std::vector<std::int32_t>& limit,
            const Accept& accept) const;

  std::size_t width_;
  std::size_t splitting_;
  std::vector<std::int32_t> points_;
  std::vector<std::size_t> labels_;
  std::vector<std::uint32_t> order_;  // a node's entries are a stretch of it, and each child has half
  std::vector<std::int32_t> least_;   // for each node, numbered as in a heap, the least of each coordinate
};

}  // namespace jertl::lang
