#include "engine/join/aggregate/tally_trees.hpp"

namespace jertl::engine {
namespace {

void add_summary(const Pool& pool, TallyTrees::Summary& sum, const TallyTrees::Summary& other) {
  sum.tally.add(pool, other.tally);
  sum.keys += other.keys;
  sum.fractional_keys += other.fractional_keys;
}

}  // namespace

void TallyTrees::Summaries::sum_up(const Pool& pool, const Summaries* left, const Summaries* right) {
  subtree = own;
  for (const Summaries* child : {left, right}) {
    if (child != nullptr) add_summary(pool, subtree, child->subtree);
  }
}

void TallyTrees::count(Root& root, Value key, Value element, int sign) {
  // The least of some elements cannot be taken back, so those that differ have nodes of their own.
  const std::uint32_t tag = total_ == Total::min || total_ == Total::max ? element.word() : 0;
  root = trees_.edit(root, key, tag, [&](Summaries& node, Root /*number*/) {
    node.own.tally.count(pool_, total_, element, sign);
    node.own.keys = 1;
    node.own.fractional_keys = pool_.is_float(key) ? 1 : 0;
    return node.own.tally.elements != 0;
  });
}

TallyTrees::Summary TallyTrees::sum_up(Root root, const store::KeyRange& range) const {
  Summary sum;
  const auto take = [&](const auto& node, bool whole) {
    add_summary(pool_, sum, whole ? node.payload.subtree : node.payload.own);
  };
  trees_.cover(root, range, take, {range.is_open(), range.is_open()});
  return sum;
}

Value TallyTrees::key_at(Root root, std::int64_t rank, bool distinct) const {
  const auto size_of = [distinct](const Summary& summary) { return distinct ? summary.keys : summary.tally.elements; };
  const auto& node = trees_[root];
  const Root left = node.children[0];
  const std::int64_t before = left == store::kNoTreeNode ? 0 : size_of(trees_[left].payload.subtree);
  if (rank < before) return key_at(left, rank, distinct);
  const std::int64_t up_to = before + size_of(node.payload.own);
  return rank < up_to ? node.key : key_at(node.children[1], rank - up_to, distinct);
}

}  // namespace jertl::engine
