#include "store/tables/hash_slots.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace jertl::store {

void HashSlots::erase(Slot* slot) {
  // Later slots of the run move back into the hole, so there are no tombstones.
  const std::size_t mask = slots_.size() - 1;
  auto hole = static_cast<std::size_t>(slot - slots_.data());
  for (std::size_t at = after(hole); slots_[at].number != kAbsent; at = after(at)) {
    if (((at - home(slots_[at].hash)) & mask) >= ((at - hole) & mask)) {
      slots_[hole] = slots_[at];
      hole = at;
    }
  }
  slots_[hole] = Slot{};
  --size_;
}

void HashSlots::clear() {
  constexpr std::size_t kWorthKeeping = 256;
  if (slots_.size() > kWorthKeeping || slots_.is_shared()) {
    slots_ = BigVector<Slot>();
  } else if (size_ != 0) {
    std::fill(slots_.begin(), slots_.end(), Slot{});
  }
  size_ = 0;
}

HashSlots HashSlots::share() {
  HashSlots twin;
  twin.slots_ = slots_.share();
  twin.size_ = size_;
  twin.salt_ = salt_;
  twin.shift_ = shift_;
  return twin;
}

void HashSlots::grow(std::size_t count) {
  const std::size_t capacity = std::bit_ceil(std::max<std::size_t>(slots_for(count), 16));
  const BigVector<Slot> old = std::exchange(slots_, BigVector<Slot>(capacity));
  shift_ = 64 - std::countr_zero(capacity);
  // The address differs from run to run, so no input can aim at one run of slots. Keeping it while the table grows
  // keeps the slots in order, and the copy sequential.
  if (old.empty()) salt_ = reinterpret_cast<std::uintptr_t>(slots_.data()) >> 4;
  for (const Slot slot : old) {
    if (slot.number != kAbsent) place(slot);
  }
}

}  // namespace jertl::store
