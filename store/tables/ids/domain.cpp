#include "store/tables/ids/domain.hpp"

#include <algorithm>

namespace jertl::store {

Id Domain::find(Value value) const { return slots_.empty() ? kNoId : slots_[slot_of(value)]; }

Id Domain::add(Value value) {
  if (2 * values_.size() >= slots_.size()) grow();
  Id& slot = slots_[slot_of(value)];
  if (slot == kNoId) {
    values_.push_back(value);
    slot = static_cast<Id>(values_.size() - 1);
  }
  return slot;
}

std::vector<Id> Domain::add_all(std::span<const Value> values) {
  constexpr std::size_t kLookAhead = 16;
  std::vector<Id> ids(values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    ids[index] = add(values[index]);
    if (index + kLookAhead < values.size()) __builtin_prefetch(&slots_[home(values[index + kLookAhead])]);
  }
  return ids;
}

std::size_t Domain::bytes() const { return values_.capacity() * sizeof(Value) + slots_.capacity() * sizeof(Id); }

std::size_t Domain::home(Value value) const { return mix(0, value) & (slots_.size() - 1); }

std::size_t Domain::slot_of(Value value) const {
  std::size_t slot = home(value);
  while (slots_[slot] != kNoId && values_[slots_[slot]] != value) slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

void Domain::grow() {
  constexpr std::size_t kFewestSlots = 16;
  slots_.assign(std::max(kFewestSlots, 2 * slots_.size()), kNoId);
  for (Id id = 0; id < values_.size(); ++id) {
    std::size_t slot = home(values_[id]);
    while (slots_[slot] != kNoId) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = id;
  }
}

}  // namespace jertl::store
