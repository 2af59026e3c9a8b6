// Balanced search trees whose nodes sum up their subtrees: treaps, any number of them in one array.
//
// Invariants:
//   1. A tree is ordered by its keys, in value order, and then by its tags.
//   2. No node has a higher priority than its parent. Priorities are hashes, so a tree's depth is logarithmic.
//   3. Payload::sum_up() has been called on each node since the last change below it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "store/tables/key_range.hpp"

namespace jertl::store {

using TreeNode = std::uint32_t;
inline constexpr TreeNode kNoTreeNode = 0xFFFFFFFF;

/// `Payload` has `void sum_up(const Pool&, const Payload* left, const Payload* right)`; a missing child is null.
template <class Payload>
class SearchTrees {
 public:
  struct Node {
    Value key;
    std::uint32_t tag;
    std::array<TreeNode, 2> children{kNoTreeNode, kNoTreeNode};
    Payload payload;
  };

  explicit SearchTrees(const Pool& pool) : pool_(pool) {}

  const Node& operator[](TreeNode node) const { return nodes_[node]; }
  std::size_t size() const { return nodes_.size() - free_.size(); }
  std::size_t bytes() const { return nodes_.size() * sizeof(Node); }
  void clear() {
    nodes_ = {};
    free_ = {};
  }

  /// Calls `change(payload, node)` on the node with this key and tag, which is made if there is none, and removed if
  /// the call gives false. Gives the tree's new root.
  template <class Change>
  TreeNode edit(TreeNode root, Value key, std::uint32_t tag, const Change& change) {
    if (root == kNoTreeNode) root = make(key, tag);
    std::strong_ordering order = pool_.compare(key, nodes_[root].key);
    if (std::is_eq(order)) order = tag <=> nodes_[root].tag;
    if (std::is_eq(order)) {
      if (change(nodes_[root].payload, root)) return summed_up(root);
      free_.push_back(root);
      return merge(nodes_[root].children[0], nodes_[root].children[1]);
    }
    const std::size_t side = std::is_gt(order) ? 1 : 0;
    const TreeNode child = edit(nodes_[root].children[side], key, tag, change);
    nodes_[root].children[side] = child;
    if (child == kNoTreeNode || priority_of(child) <= priority_of(root)) return summed_up(root);
    nodes_[root].children[side] = nodes_[child].children[1 - side];
    nodes_[child].children[1 - side] = summed_up(root);
    return summed_up(child);
  }

  /// Visits the nodes in `range` in order, until `visit` gives false, but no subtree whose root `enter` refuses.
  template <class Enter, class Visit>
  bool walk(TreeNode root, const KeyRange& range, bool descending, const Enter& enter, const Visit& visit) const {
    if (root == kNoTreeNode || !enter(nodes_[root])) return true;
    const Node& node = nodes_[root];
    const std::array<bool, 2> goes_on{!range.starts_after(pool_, node.key), !range.ends_before(pool_, node.key)};
    const auto walk_side = [&](std::size_t side) {
      return !goes_on[side] || walk(node.children[side], range, descending, enter, visit);
    };
    return walk_side(descending ? 1 : 0) && (!goes_on[0] || !goes_on[1] || visit(node)) &&
           walk_side(descending ? 0 : 1);
  }

  /// Covers `range` with a logarithmic number of calls `take(node, with_its_subtrees)`.
  template <class Take>
  void cover(TreeNode root, const KeyRange& range, const Take& take, std::array<bool, 2> inside = {}) const {
    if (root == kNoTreeNode) return;
    const Node& node = nodes_[root];
    if (inside[0] && inside[1]) return take(node, true);
    if (!inside[0] && range.starts_after(pool_, node.key)) return cover(node.children[1], range, take, inside);
    if (!inside[1] && range.ends_before(pool_, node.key)) return cover(node.children[0], range, take, inside);
    cover(node.children[0], range, take, {inside[0], true});
    take(node, false);
    cover(node.children[1], range, take, {true, inside[1]});
  }

  /// The first node of a tree that is not empty, or its last.
  const Node& outermost(TreeNode root, bool last) const {
    while (nodes_[root].children[last ? 1 : 0] != kNoTreeNode) root = nodes_[root].children[last ? 1 : 0];
    return nodes_[root];
  }

 private:
  static std::uint64_t priority_of(TreeNode node) { return mix(mix(0, Value::from_word(node)), Value::none()); }

  TreeNode make(Value key, std::uint32_t tag) {
    if (free_.empty()) {
      nodes_.push_back({.key = key, .tag = tag});
      return static_cast<TreeNode>(nodes_.size() - 1);
    }
    const TreeNode node = free_.back();
    free_.pop_back();
    nodes_[node] = {.key = key, .tag = tag};
    return node;
  }

  TreeNode summed_up(TreeNode node) {
    const auto payload_at = [&](std::size_t side) {
      const TreeNode child = nodes_[node].children[side];
      return child == kNoTreeNode ? nullptr : &nodes_[child].payload;
    };
    nodes_[node].payload.sum_up(pool_, payload_at(0), payload_at(1));
    return node;
  }

  TreeNode merge(TreeNode left, TreeNode right) {
    if (left == kNoTreeNode || right == kNoTreeNode) return left == kNoTreeNode ? right : left;
    if (priority_of(left) > priority_of(right)) {
      nodes_[left].children[1] = merge(nodes_[left].children[1], right);
      return summed_up(left);
    }
    nodes_[right].children[0] = merge(left, nodes_[right].children[0]);
    return summed_up(right);
  }

  const Pool& pool_;
  std::vector<Node> nodes_;
  std::vector<TreeNode> free_;
};

}  // namespace jertl::store
