// Numbers runs of bytes densely and finds them again by content. A pool has one for each sort of value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "store/base/arena.hpp"
#include "store/base/big_vector.hpp"

namespace jertl::store {

struct Node {
  char* data;  // null while the id is free
  std::uint32_t size;
  std::uint32_t depth : 31;
  std::uint32_t pinned : 1;

  std::string_view bytes() const { return {data, size}; }
};

class NodeTable {
 public:
  static constexpr std::uint32_t kAbsent = 0xFFFFFFFF;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = kAbsent;
  };
  /// The memory that the survivors of a sweep move into.
  struct Sweep {
    Arena arena;
    char* content = nullptr;  // null when there is nothing to free
    BigVector<Slot> slots;
    std::vector<std::uint32_t> free_ids;
    std::size_t id_limit = 0;
    std::size_t bytes = 0;
  };

  /// Seeded anew in each process, so that no input can be made to collide. Any thread may call it.
  static std::uint32_t hash(std::string_view content);

  /// Only an `indexed` table can find(). A node has room for `room` times its content; the rest is the caller's.
  explicit NodeTable(bool indexed = true, std::uint32_t room = 1) : indexed_(indexed), room_(room) {}

  const Node& operator[](std::uint32_t id) const { return nodes_[id]; }
  /// Every id in use is below this.
  std::size_t id_limit() const { return nodes_.size(); }
  bool holds(std::uint32_t id) const { return id < nodes_.size() && nodes_[id].data != nullptr; }
  /// The bytes that the live nodes need.
  std::size_t bytes() const { return bytes_; }

  std::uint32_t find(std::string_view content, std::uint32_t hash) const {
    if (slots_.empty()) return kAbsent;
    for (std::size_t at = home(hash);; at = after(at)) {
      const Slot slot = slots_[at];
      if (slot.id == kAbsent || (slot.hash == hash && nodes_[slot.id].bytes() == content)) return slot.id;
    }
  }
  void prefetch(std::uint32_t hash) const { __builtin_prefetch(slots_.data() + home(hash)); }
  /// The first node that find() would look at, or kAbsent.
  std::uint32_t candidate(std::uint32_t hash) const {
    if (slots_.empty()) return kAbsent;
    std::size_t at = home(hash);
    while (slots_[at].id != kAbsent && slots_[at].hash != hash) at = after(at);
    return slots_[at].id;
  }
  /// Copies `content` into a new node. Throws LimitPassed when the ids run out.
  std::uint32_t add(std::string_view content, std::uint32_t hash, std::uint32_t depth = 0);

  void pin(std::uint32_t id);
  void pin_all();
  /// Whether the pinned nodes are exactly those that were there at the last pin_all().
  bool can_rewind() const { return can_rewind_; }
  /// Frees the nodes added since the last pin_all(), at the cost of those alone.
  void rewind();
  Sweep plan_sweep(const std::vector<bool>& marked) const;
  /// Frees the nodes whose ids are not marked, and packs the content of the others. It allocates nothing.
  void sweep(const std::vector<bool>& marked, Sweep& plan);

 private:
  struct Mark {
    std::size_t nodes = 0;
    std::size_t free_ids = 0;
    std::size_t bytes = 0;
    Arena::Mark arena;
  };

  /// Taken from the high bits of the hash, so that moving to a larger index writes in order.
  std::size_t home(std::uint32_t hash) const { return (hash * std::uint64_t{slots_.size()}) >> 32; }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }
  std::size_t live() const { return nodes_.size() - free_count_; }
  std::size_t room_for(std::size_t size) const { return size * room_; }
  std::size_t cost_of(std::size_t size) const { return room_for(size) + sizeof(Node) + 2 * sizeof(Slot); }

  void place(Slot slot);
  void reindex(BigVector<Slot> slots);
  void unindex(std::uint32_t id);

  BigVector<Node> nodes_;
  BigVector<Slot> slots_;  // linear probing; a power of two long, and at most three quarters full
  Arena arena_;
  std::vector<std::uint32_t> free_ids_;  // the first free_count_ are free; the others have been taken again
  std::size_t free_count_ = 0;
  std::size_t bytes_ = 0;
  Mark mark_;
  bool can_rewind_ = true;
  bool indexed_;
  std::uint32_t room_;
};

}  // namespace jertl::store
