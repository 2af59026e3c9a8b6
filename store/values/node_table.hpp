// Numbers runs of bytes densely and finds them again by content. A pool has one for each sort of value.
//
// A table has up to two layers. The base is frozen: it is never written, so tables on any thread may share it, and no
// sweep looks at it. The other nodes are the table's own, and lie at places counted from 0. The first places take the
// ids that were free in the base, and the rest take the ids after it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "store/base/arena.hpp"
#include "store/base/big_vector.hpp"
#include "store/values/node_index.hpp"

namespace jertl::store {

struct Node {
  char* data;          // null while the id is free
  std::uint32_t size;  // of a free id in a base, the place that takes it
  std::uint32_t depth : 31;
  std::uint32_t pinned : 1;

  std::string_view bytes() const { return {data, size}; }
  /// Most nodes are short enough for two loads, which cost less than a call.
  [[gnu::always_inline]] bool holds(std::string_view content) const {
    const auto ends_agree = [&](std::size_t width) {
      return std::memcmp(data, content.data(), width) == 0 &&
             std::memcmp(data + size - width, content.data() + size - width, width) == 0;
    };
    if (size != content.size()) return false;
    if (size < 4 || size > 32) return bytes() == content;
    return size > 16 ? ends_agree(16) : (size >= 8 ? ends_agree(8) : ends_agree(4));
  }
};

class NodeTable {
 public:
  static constexpr std::uint32_t kAbsent = NodeIndex::kAbsent;

  /// The memory that the survivors of a sweep move into.
  struct Sweep {
    Arena arena;
    char* content = nullptr;  // null when there is nothing to free
    NodeIndex index;
    std::vector<std::uint32_t> free_places;
    std::size_t places = 0;
    std::size_t bytes = 0;
  };

  /// Seeded anew in each process, so that no input can be made to collide. Any thread may call it.
  static std::uint32_t hash(std::string_view content);

  /// Only an `indexed` table can find(). A node has room for `room` times its content; the rest is the caller's.
  explicit NodeTable(bool indexed = true, std::uint32_t room = 1) : indexed_(indexed), room_(room) {}

  [[gnu::always_inline]] const Node& operator[](std::uint32_t id) const {
    if (base_limit_ == 0) [[likely]]
      return nodes_[id];
    if (id >= base_limit_) return nodes_[id - shift_];
    const Node& frozen = base_nodes_[id];
    return frozen.data != nullptr ? frozen : nodes_[frozen.size];
  }
  [[gnu::always_inline]] void prefetch_node(std::uint32_t id) const {
    store::prefetch(id < base_limit_ ? base_nodes_ + id : nodes_.data() + (id - shift_));
  }
  /// Every id in use is below this.
  std::size_t id_limit() const { return std::max<std::size_t>(base_limit_, nodes_.size() + shift_); }
  bool holds(std::uint32_t id) const {
    const std::uint32_t place = place_of(id);
    return place == kAbsent || (place < nodes_.size() && nodes_[place].data != nullptr);
  }
  /// The bytes that the live nodes need, in both layers.
  std::size_t bytes() const { return bytes_ + frozen_bytes(); }
  std::size_t frozen_bytes() const { return base_ ? base_->bytes_ : 0; }

  std::uint32_t find(std::string_view content, std::uint32_t hash) const {
    return base_limit_ == 0 ? find_place(content, hash) : find_in_layers(content, hash);
  }
  // find() in four stages, each of which starts to fetch what the next reads. They see only its own nodes.
  void prefetch(std::uint32_t hash) const { index_.prefetch(hash); }
  [[gnu::always_inline]] std::uint32_t likely_place(std::uint32_t hash) const {
    return index_.find(hash, [this](std::uint32_t place) {
      store::prefetch(&nodes_[place]);
      return true;
    });
  }
  void prefetch_content(std::uint32_t place) const {
    if (place != kAbsent) store::prefetch(nodes_[place].data);
  }
  /// The id, or kAbsent if only find() can tell.
  [[gnu::always_inline]] std::uint32_t confirm(std::uint32_t place, std::string_view content) const {
    return place != kAbsent && nodes_[place].holds(content) ? id_at(place) : kAbsent;
  }

  /// Copies `content` into a new node. Throws LimitPassed when the ids run out.
  std::uint32_t add(std::string_view content, std::uint32_t hash, std::uint32_t depth = 0);

  void pin(std::uint32_t id);
  void pin_all();
  /// Whether the pinned nodes are exactly those that were there at the last pin_all().
  bool can_rewind() const { return can_rewind_; }
  /// Frees the nodes added since the last pin_all(), at the cost of those alone.
  void rewind();

  std::span<const Node> own_nodes() const { return nodes_; }
  /// kAbsent for a frozen node.
  std::uint32_t place_of(std::uint32_t id) const {
    if (id >= base_limit_) return id - shift_;
    return base_nodes_[id].data != nullptr ? kAbsent : base_nodes_[id].size;
  }
  /// Lets no sweep free the nodes that are there now, until the next thaw().
  void keep_all();
  /// The places below this are kept.
  std::size_t kept() const { return kept_; }
  Sweep plan_sweep(const std::vector<bool>& marked) const;
  /// Frees the nodes whose places are not marked, and packs the content of the others. It allocates nothing.
  void sweep(const std::vector<bool>& marked, Sweep& plan);

  bool has_base() const { return base_ != nullptr; }
  /// Makes all the nodes a base, by moving them to `base`. Not for a table that has one. It allocates nothing.
  void freeze(std::shared_ptr<NodeTable> base);
  NodeTable plan_thaw() const;
  /// Makes all the nodes its own, so that a sweep may free any. It allocates nothing.
  void thaw(NodeTable plan);
  /// A table with the same ids, which shares the base and has a copy of the rest.
  NodeTable fork() const;

 private:
  struct Mark {
    std::size_t nodes = 0;
    std::size_t free_places = 0;
    std::size_t bytes = 0;
    Arena::Mark arena;
  };

  std::size_t live() const { return nodes_.size() - free_count_; }
  std::size_t room_for(std::size_t size) const { return size * room_; }
  std::size_t cost_of(std::size_t size) const { return room_for(size) + sizeof(Node) + NodeIndex::kBytesForAPlace; }

  std::uint32_t id_at(std::uint32_t place) const {
    return place < base_limit_ - shift_ ? base_->free_places_[base_limit_ - shift_ - 1 - place] : place + shift_;
  }
  std::uint32_t find_place(std::string_view content, std::uint32_t hash) const {
    return index_.find(hash, [&](std::uint32_t place) { return nodes_[place].holds(content); });
  }

  std::uint32_t find_in_layers(std::string_view content, std::uint32_t hash) const;
  void stand_on(std::shared_ptr<const NodeTable> base);
  /// Puts every node into the index, which is empty.
  void fill_index();
  void unindex(std::uint32_t place) { index_.erase(hash(nodes_[place].bytes()), place); }

  std::uint32_t base_limit_ = 0;  // the base's id_limit()
  std::uint32_t shift_ = 0;       // an id from there on, less its place
  const Node* base_nodes_ = nullptr;
  BigVector<Node> nodes_;
  std::shared_ptr<const NodeTable> base_;
  NodeIndex index_;
  Arena arena_;
  std::vector<std::uint32_t> free_places_;  // the first free_count_ are free; the others have been taken again
  std::size_t free_count_ = 0;
  std::size_t bytes_ = 0;
  std::size_t kept_ = 0;
  std::unordered_set<std::uint32_t> pins_in_base_;
  std::shared_ptr<const NodeTable> thawed_;  // holds the content of nodes from thaw() until the next sweep
  Mark mark_;
  bool can_rewind_ = true;
  bool indexed_;
  std::uint32_t room_;
};

}  // namespace jertl::store
