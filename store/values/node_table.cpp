// Adding nodes, keeping their index, and freeing them.
#include "store/values/node_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>
#include <limits>

#include "store/base/faults.hpp"
#include "store/base/hash_seed.hpp"
#include "store/values/value.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kFewestSlots = 16;

}  // namespace

std::uint32_t NodeTable::hash(std::string_view content) {
  return static_cast<std::uint32_t>(XXH3_64bits_withSeed(content.data(), content.size(), hash_seed()));
}

std::uint32_t NodeTable::add(std::string_view content, std::uint32_t hash, std::uint32_t depth) {
  if (content.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitPassed("a string, array or object is larger than 4 GB, which is the most that one can hold");
  }
  if (live() >= Value::kFirstConstant) {
    throw LimitPassed("there are more than 536 million distinct values of one type, which is the most that fit");
  }
  if (indexed_ && 4 * live() >= 3 * slots_.size()) reindex(BigVector<Slot>(std::max(kFewestSlots, 2 * slots_.size())));

  const Node node{arena_.allocate(room_for(content.size())), static_cast<std::uint32_t>(content.size()), depth, 0};
  std::copy(content.begin(), content.end(), node.data);
  auto id = static_cast<std::uint32_t>(nodes_.size());
  if (free_count_ == 0) {
    nodes_.push_back(node);
  } else {
    id = free_ids_[--free_count_];
    nodes_[id] = node;
  }
  bytes_ += cost_of(content.size());
  if (indexed_) place({hash, id});
  return id;
}

void NodeTable::place(Slot slot) {
  std::size_t at = home(slot.hash);
  while (slots_[at].id != kAbsent) at = after(at);
  slots_[at] = slot;
}

/// Moves the index into the empty `slots`.
void NodeTable::reindex(BigVector<Slot> slots) {
  slots_.swap(slots);
  for (const Slot slot : slots) {
    if (slot.id != kAbsent) place(slot);
  }
}

/// Empties the node's slot, and closes the gap with the later slots that may stand there.
void NodeTable::unindex(std::uint32_t id) {
  std::size_t gap = home(hash(nodes_[id].bytes()));
  while (slots_[gap].id != id) gap = after(gap);
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = after(gap); slots_[at].id != kAbsent; at = after(at)) {
    if (((at - home(slots_[at].hash)) & mask) >= ((at - gap) & mask)) {
      slots_[gap] = slots_[at];
      gap = at;
    }
  }
  slots_[gap] = {};
}

void NodeTable::pin(std::uint32_t id) {
  if (nodes_[id].pinned != 0) return;
  nodes_[id].pinned = 1;
  can_rewind_ = false;
}

void NodeTable::pin_all() {
  for (Node& node : nodes_) node.pinned = node.data != nullptr ? 1 : 0;
  mark_ = {nodes_.size(), free_count_, bytes_, arena_.mark()};
  can_rewind_ = true;
}

void NodeTable::rewind() {
  for (; nodes_.size() > mark_.nodes; nodes_.pop_back()) {
    if (indexed_) unindex(static_cast<std::uint32_t>(nodes_.size() - 1));
  }
  for (; free_count_ < mark_.free_ids; ++free_count_) {
    if (indexed_) unindex(free_ids_[free_count_]);
    nodes_[free_ids_[free_count_]] = {};
  }
  bytes_ = mark_.bytes;
  arena_.rewind(mark_.arena);
}

NodeTable::Sweep NodeTable::plan_sweep(const std::vector<bool>& marked) const {
  Sweep plan;
  std::size_t survivors = 0;
  std::size_t content = 0;
  for (std::size_t id = 0; id < nodes_.size(); ++id) {
    if (!marked[id]) continue;
    ++survivors;
    content += room_for(nodes_[id].size);
    plan.id_limit = id + 1;
  }
  if (survivors == live()) return plan;
  plan.content = plan.arena.allocate(content);
  plan.slots.resize(indexed_ ? std::bit_ceil(std::max(kFewestSlots, 2 * survivors)) : 0);
  plan.free_ids.reserve(plan.id_limit - survivors);
  plan.bytes = content + survivors * cost_of(0);
  return plan;
}

void NodeTable::sweep(const std::vector<bool>& marked, Sweep& plan) {
  if (plan.content == nullptr) return;
  for (Slot& slot : slots_) {
    if (slot.id != kAbsent && !marked[slot.id]) slot = {};
  }
  reindex(std::move(plan.slots));
  nodes_.resize(plan.id_limit);
  for (std::uint32_t id = 0; id < plan.id_limit; ++id) {
    Node& node = nodes_[id];
    if (marked[id]) {
      const char* from = std::exchange(node.data, plan.content);
      plan.content = std::copy_n(from, room_for(node.size), node.data);
    } else {
      node = {};
      plan.free_ids.push_back(id);
    }
  }
  free_ids_ = std::move(plan.free_ids);
  std::reverse(free_ids_.begin(), free_ids_.end());  // the lowest ids are taken first, which keeps them dense
  free_count_ = free_ids_.size();
  arena_ = std::move(plan.arena);
  bytes_ = plan.bytes;
  can_rewind_ = false;
}

}  // namespace jertl::store
