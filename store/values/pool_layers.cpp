// Setting a pool's values aside from collection, and sharing them with its forks.
#include "store/values/pool.hpp"

namespace jertl::store {

std::size_t Pool::frozen_bytes() const {
  std::size_t total = 0;
  for (const NodeTable& nodes : tables_) total += nodes.frozen_bytes();
  return total;
}

// A frozen value's parts must be frozen too, so all the tables have a base or none has.
void Pool::freeze() {
  if (is_frozen()) return;
  std::array<std::shared_ptr<NodeTable>, kShapes + 1> bases;
  for (auto& base : bases) base = std::make_shared<NodeTable>();
  for (std::size_t index = 0; index < tables_.size(); ++index) tables_[index].freeze(std::move(bases[index]));
  next_collection_ = bytes() + least_growth_;
}

bool Pool::has_outgrown_frozen(std::size_t parts) const {
  const std::size_t own = bytes() - frozen_bytes();
  return is_frozen() && own > std::max(2 * kSmallGrowth, frozen_bytes() / parts);
}

void Pool::keep_all() {
  for (NodeTable& nodes : tables_) nodes.keep_all();
}

void Pool::thaw() {
  if (!is_frozen()) return;
  std::array<NodeTable, kShapes + 1> wholes;
  for (std::size_t index = 0; index < tables_.size(); ++index) wholes[index] = tables_[index].plan_thaw();
  for (std::size_t index = 0; index < tables_.size(); ++index) tables_[index].thaw(std::move(wholes[index]));
}

Pool Pool::fork() const {
  Pool twin(mode_);
  for (std::size_t index = 0; index < tables_.size(); ++index) twin.tables_[index] = tables_[index].fork();
  twin.next_collection_ = bytes() + kSmallGrowth;
  return twin;
}

}  // namespace jertl::store
