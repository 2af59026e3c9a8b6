// Freezing a table's nodes, sharing them, and thawing them again.
#include <cassert>

#include "store/values/node_table.hpp"

namespace jertl::store {

std::uint32_t NodeTable::find_in_layers(std::string_view content, std::uint32_t hash) const {
  const std::uint32_t place = find_place(content, hash);
  return place != kAbsent ? id_at(place) : base_->find_place(content, hash);
}

void NodeTable::stand_on(std::shared_ptr<const NodeTable> base) {
  base_ = std::move(base);
  base_nodes_ = base_->nodes_.data();
  base_limit_ = static_cast<std::uint32_t>(base_->nodes_.size());
  shift_ = static_cast<std::uint32_t>(base_->live());
  can_rewind_ = false;
}

void NodeTable::freeze(std::shared_ptr<NodeTable> base) {
  assert(!base_ && kept_ == 0);
  for (std::uint32_t place = 0; place < free_count_; ++place)
    nodes_[free_places_[free_count_ - 1 - place]].size = place;
  *base = std::exchange(*this, NodeTable(indexed_, room_));
  stand_on(std::move(base));
}

NodeTable NodeTable::plan_thaw() const {
  NodeTable whole(indexed_, room_);
  whole.nodes_.reserve(id_limit());
  for (auto id = static_cast<std::uint32_t>(id_limit()); id-- > 0;) {
    if (!holds(id)) whole.free_places_.push_back(id);
  }
  for (std::uint32_t id = 0; id < id_limit(); ++id) whole.nodes_.push_back(holds(id) ? (*this)[id] : Node{});
  for (const std::uint32_t id : pins_in_base_) whole.nodes_[id].pinned = 1;
  whole.free_count_ = whole.free_places_.size();
  if (indexed_) {
    whole.index_.reset(whole.live());
    whole.fill_index();
  }
  whole.bytes_ = bytes();
  whole.can_rewind_ = false;
  return whole;
}

void NodeTable::thaw(NodeTable plan) {
  plan.arena_ = std::move(arena_);
  plan.thawed_ = std::move(base_);
  *this = std::move(plan);
}

NodeTable NodeTable::fork() const {
  NodeTable twin(indexed_, room_);
  if (base_) twin.stand_on(base_);
  twin.nodes_ = nodes_;
  for (Node& node : twin.nodes_) {
    if (node.data == nullptr) continue;
    const char* from = std::exchange(node.data, twin.arena_.allocate(room_for(node.size)));
    std::copy_n(from, room_for(node.size), node.data);
  }
  twin.index_ = index_;
  twin.free_places_ = free_places_;
  twin.free_count_ = free_count_;
  twin.bytes_ = bytes_;
  twin.kept_ = kept_;
  twin.can_rewind_ = false;
  return twin;
}

}  // namespace jertl::store
