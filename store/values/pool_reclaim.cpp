// Freeing the values that nothing holds: mark and sweep in general, and a rewind for streams.
#include "store/values/pool.hpp"

namespace jertl::store {

std::size_t Pool::bytes() const {
  std::size_t total = 0;
  for (const NodeTable& nodes : tables_) total += nodes.bytes();
  return total;
}

void Pool::pin() {
  for (NodeTable& nodes : tables_) nodes.pin_all();
}

void Pool::release() {
  if (std::ranges::all_of(tables_, &NodeTable::can_rewind)) {
    for (NodeTable& nodes : tables_) nodes.rewind();
    note_freed(0);
  } else {
    collect([](const auto&) {});
    pin();
  }
}

void Pool::collect(const std::function<void(const std::function<void(Value)>&)>& roots) {
  std::array<std::vector<bool>, kShapes + 1> marked;
  for (std::size_t index = 0; index < marked.size(); ++index) marked[index].resize(tables_[index].own_nodes().size());

  std::vector<std::pair<std::size_t, std::uint32_t>> pending;  // marked nodes whose parts are not yet
  const auto reach_node = [&](std::size_t index, std::uint32_t place) {
    if (place == NodeTable::kAbsent || marked[index][place]) return;
    marked[index][place] = true;
    if (index != index_of(Value::Tag::string) && index != index_of(Value::Tag::scalar))
      pending.emplace_back(index, place);
  };
  const auto reach = [&](Value value) {
    if (value.is_small() || value.word() >= Value::null().word()) return;
    reach_node(index_of(tag_of(value)), table(tag_of(value)).place_of(value.id()));
  };
  const auto reach_parts = [&] {
    while (!pending.empty()) {
      const auto [index, place] = pending.back();
      pending.pop_back();
      const std::span<const Value> words = words_of(tables_[index].own_nodes()[place]);
      if (index == index_of(Value::Tag::object)) reach_node(kShapes, tables_[kShapes].place_of(words[0].word()));
      for (const Value word : words) reach(word);
    }
  };

  for (std::size_t index = 0; index < tables_.size(); ++index) {
    const std::span<const Node> nodes = tables_[index].own_nodes();
    for (std::uint32_t place = 0; place < nodes.size(); ++place) {
      const bool is_kept = place < tables_[index].kept() && nodes[place].data != nullptr;
      if (is_kept || nodes[place].pinned != 0) reach_node(index, place);
    }
  }
  reach_parts();
  std::size_t root_count = 0;
  roots([&](Value root) {
    ++root_count;
    reach(root);
    reach_parts();
  });

  // Running out of memory between two sweeps would leave nodes whose parts are gone, so all is allocated first.
  std::array<NodeTable::Sweep, kShapes + 1> sweeps;
  for (std::size_t index = 0; index < tables_.size(); ++index) sweeps[index] = tables_[index].plan_sweep(marked[index]);
  for (std::size_t index = 0; index < tables_.size(); ++index) tables_[index].sweep(marked[index], sweeps[index]);
  note_freed(root_count);
}

/// A collection costs as much as the survivors and the roots, so the next waits until as much again has been made.
void Pool::note_freed(std::size_t roots) {
  ++generation_;
  next_collection_ = bytes() + std::max(least_growth_, bytes() - frozen_bytes() + roots * sizeof(Value));
}

}  // namespace jertl::store
