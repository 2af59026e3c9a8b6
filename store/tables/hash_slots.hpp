// An open-addressing multimap from a 32-bit hash to a 32-bit number, in eight bytes a slot.
#pragma once

#include <cstdint>
#include <span>

#include "store/base/big_vector.hpp"
#include "store/base/hash_seed.hpp"
#include "store/base/prefetch.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

/// Different words never share a hash, so a table keyed by one value needs no second look. The words of a longer key
/// are folded together by the process's seed, so no input can be prepared to collide.
inline std::uint32_t hash_of(Value value, std::uint32_t so_far = 0) {
  if (so_far == 0) return value.word();
  const std::uint64_t hash = so_far * hash_seed();
  return static_cast<std::uint32_t>((hash ^ hash >> 32) * 0x9E3779B97F4A7C15ULL >> 32) + value.word();
}

inline std::uint32_t hash_of(std::span<const Value> values) {
  std::uint32_t hash = 0;
  for (const Value value : values) hash = hash_of(value, hash);
  return hash;
}

class HashSlots {
 public:
  static constexpr std::uint32_t kAbsent = 0xFFFFFFFF;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = kAbsent;
  };

  std::size_t size() const { return size_; }
  std::size_t bytes() const { return slots_.size() * sizeof(Slot); }

  /// The first slot with this hash whose number `accept` takes, or null. Good until the next insert or erase.
  template <class Accept>
  Slot* find(std::uint32_t hash, Accept accept) {
    if (size_ == 0) return nullptr;
    for (std::size_t at = home(hash); slots_[at].number != kAbsent; at = after(at)) {
      if (slots_[at].hash == hash && accept(slots_[at].number)) return &slots_[at];
    }
    return nullptr;
  }
  template <class Accept>
  const Slot* find(std::uint32_t hash, Accept accept) const {
    return const_cast<HashSlots&>(*this).find(hash, accept);
  }
  Slot* find(std::uint32_t hash) {
    return find(hash, [](std::uint32_t) { return true; });
  }
  const Slot* find(std::uint32_t hash) const { return const_cast<HashSlots&>(*this).find(hash); }

  void insert(std::uint32_t hash, std::uint32_t number) {
    reserve(size_ + 1);
    place({hash, number});
    ++size_;
  }
  void erase(Slot* slot);
  void reserve(std::size_t count) {
    if (slots_for(count) > slots_.size()) grow(count);
  }
  /// Keeps a small table's room, and frees a large one's.
  void clear();
  /// See BigBlock::share(). clear() needs no unshare().
  HashSlots share();
  void unshare() { slots_.unshare(); }
  void prefetch(std::uint32_t hash) const {
    if (!slots_.empty()) store::prefetch(&slots_[home(hash)]);
  }

 private:
  /// A table that fits the cache is kept sparse, since a lookup there costs little but the guess where a run ends.
  static std::size_t slots_for(std::size_t count) {
    constexpr std::size_t kCachedSlots = 2048;
    return std::max(count + count / 2 + count / 8 + 1, std::min(4 * count, kCachedSlots));
  }
  /// Values that were made one after another have neighbouring words, and are often looked up in that order, so a few
  /// neighbours share a cache line.
  std::size_t home(std::uint32_t hash) const {
    constexpr std::uint32_t kNeighbours = 8;
    return (((hash / kNeighbours) ^ salt_) * 0x9E3779B97F4A7C15ULL >> shift_) ^ (hash % kNeighbours);
  }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }
  void place(Slot slot) {
    std::size_t at = home(slot.hash);
    while (slots_[at].number != kAbsent) at = after(at);
    slots_[at] = slot;
  }
  void grow(std::size_t count);

  BigVector<Slot> slots_;
  std::size_t size_ = 0;
  std::uint64_t salt_ = 0;
  int shift_ = 0;
};

}  // namespace jertl::store
