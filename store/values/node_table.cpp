// Adding nodes, keeping their index, and freeing them.
#include "store/values/node_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <limits>

#include "store/base/copy_bytes.hpp"
#include "store/base/faults.hpp"
#include "store/base/hash_seed.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

[[gnu::flatten]] std::uint32_t NodeTable::hash(std::string_view content) {
  return static_cast<std::uint32_t>(XXH3_64bits_withSeed(content.data(), content.size(), hash_seed()));
}

std::uint32_t NodeTable::add(std::string_view content, std::uint32_t hash, std::uint32_t depth) {
  if (content.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitPassed("a string, array or object is larger than 4 GB, which is the most that one can hold");
  }
  if (live() + shift_ >= Value::kFirstConstant) {
    throw LimitPassed("there are more than 536 million distinct values of one type, which is the most that fit");
  }
  if (indexed_ && live() >= index_.capacity()) [[unlikely]] {
    index_.reset(live() + 1);
    fill_index();
  }

  const Node node{arena_.allocate(room_for(content.size())), static_cast<std::uint32_t>(content.size()), depth, 0};
  copy_bytes(content, node.data);
  auto place = static_cast<std::uint32_t>(nodes_.size());
  if (free_count_ == 0) {
    nodes_.push_back(node);
  } else {
    place = free_places_[--free_count_];
    nodes_[place] = node;
  }
  bytes_ += cost_of(content.size());
  if (indexed_) index_.insert(hash, place);
  return id_at(place);
}

void NodeTable::fill_index() {
  constexpr std::uint32_t kAhead = 16;
  std::array<std::uint32_t, kAhead> hashes;
  const auto is_live = [this](std::size_t place) { return place < nodes_.size() && nodes_[place].data != nullptr; };
  for (std::uint32_t place = 0; place < nodes_.size() + kAhead; ++place) {
    std::uint32_t& waiting = hashes[place % kAhead];
    if (place >= kAhead && is_live(place - kAhead)) index_.insert(waiting, place - kAhead);
    if (is_live(place)) index_.prefetch(waiting = hash(nodes_[place].bytes()));
  }
}

void NodeTable::pin(std::uint32_t id) {
  if ((*this)[id].pinned != 0) return;
  can_rewind_ = false;
  if (const std::uint32_t place = place_of(id); place != kAbsent) {
    nodes_[place].pinned = 1;
  } else {
    pins_in_base_.insert(id);
  }
}

void NodeTable::keep_all() {
  kept_ = nodes_.size();
  bytes_ += std::exchange(free_count_, 0) * sizeof(Node);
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
  for (; free_count_ < mark_.free_places; ++free_count_) {
    if (indexed_) unindex(free_places_[free_count_]);
    nodes_[free_places_[free_count_]] = {};
  }
  bytes_ = mark_.bytes;
  arena_.rewind(mark_.arena);
}

NodeTable::Sweep NodeTable::plan_sweep(const std::vector<bool>& marked) const {
  Sweep plan;
  std::size_t survivors = 0;
  std::size_t content = 0;
  for (std::size_t place = 0; place < nodes_.size(); ++place) {
    if (!marked[place]) continue;
    ++survivors;
    content += room_for(nodes_[place].size);
    plan.places = place + 1;
  }
  if (survivors == live() && !thawed_) return plan;
  plan.places = std::max(plan.places, kept_);
  plan.content = plan.arena.allocate(content);
  if (indexed_) plan.index.reset(survivors + survivors / 2);
  plan.free_places.reserve(plan.places - survivors);
  // A free place that is kept cannot be taken, so it counts.
  const auto lost = std::count(marked.begin(), marked.begin() + static_cast<std::ptrdiff_t>(kept_), false);
  plan.bytes = content + survivors * cost_of(0) + static_cast<std::size_t>(lost) * sizeof(Node);
  return plan;
}

void NodeTable::sweep(const std::vector<bool>& marked, Sweep& plan) {
  if (plan.content == nullptr) return;
  nodes_.resize(plan.places);
  for (std::uint32_t place = 0; place < plan.places; ++place) {
    Node& node = nodes_[place];
    if (marked[place]) {
      const char* from = std::exchange(node.data, plan.content);
      plan.content = std::copy_n(from, room_for(node.size), node.data);
    } else {
      node = {};
      if (place >= kept_) plan.free_places.push_back(place);
    }
  }
  index_ = std::move(plan.index);
  if (indexed_) fill_index();
  free_places_ = std::move(plan.free_places);
  std::reverse(free_places_.begin(), free_places_.end());  // the lowest ids are taken first, which keeps them dense
  free_count_ = free_places_.size();
  arena_ = std::move(plan.arena);
  thawed_.reset();
  bytes_ = plan.bytes;
  can_rewind_ = false;
}

}  // namespace jertl::store
