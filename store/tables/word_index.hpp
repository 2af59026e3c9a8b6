// Finds the numbers of things, such as rows, by one value that each of them holds.
//
// Values that were made one after another have neighbouring words, and are mostly met in that order again. So
// neighbours get neighbouring chains: they never collide, and memory is read in order. Where each run of words starts
// depends on the process's seed, so no input can be prepared to collide.
#pragma once

#include <bit>
#include <cstdint>

#include "store/base/big_vector.hpp"
#include "store/base/hash_seed.hpp"
#include "store/base/prefetch.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

/// Numbers should be dense. A `value_of` gives the value of any number that it holds.
class WordIndex {
 public:
  static constexpr std::uint32_t kAbsent = 0xFFFFFFFF;

  std::size_t size() const { return size_; }
  std::size_t bytes() const { return (heads_.size() + next_.size()) * sizeof(std::uint32_t); }

  /// The start of the chain in which `value` would be.
  [[gnu::always_inline]] std::uint32_t first(Value value) const { return size_ == 0 ? kAbsent : heads_[home(value)]; }
  /// The first number in that chain that `accept` takes. It is shown those of other values too.
  template <class Accept>
  [[gnu::always_inline]] std::uint32_t find(Value value, Accept accept) const {
    std::uint32_t number = first(value);
    while (number != kAbsent && !accept(number)) number = next_[number];
    return number;
  }
  void prefetch(Value value) const { store::prefetch(heads_.data() + home(value)); }

  template <class ValueOf>
  void insert(Value value, std::uint32_t number, ValueOf value_of) {
    if (size_ >= room_) [[unlikely]]
      reserve(size_ + 1, value_of);
    if (number >= next_.size()) next_.extend(number + 1 - next_.size());
    next_[number] = std::exchange(heads_[home(value)], number);
    ++size_;
  }
  void erase(Value value, std::uint32_t number) {
    std::uint32_t* link = &heads_[home(value)];
    while (*link != number) link = &next_[*link];
    *link = next_[number];
    --size_;
  }
  template <class ValueOf>
  void reserve(std::size_t count, ValueOf value_of) {
    if (count <= room_) return;
    const std::size_t sparseness = count <= kCachedWords ? kSparseness : 1;
    const std::size_t chains = std::bit_ceil(std::max(count * sparseness, kFewestChains));
    const auto former = std::exchange(heads_, BigVector<std::uint32_t>(chains, kAbsent));
    room_ = chains / sparseness;
    bits_ = static_cast<unsigned>(std::countr_zero(chains));
    mask_ = chains - 1;
    seed_ = hash_seed();
    for (std::uint32_t number : former) {
      while (number != kAbsent)
        number = std::exchange(next_[number], std::exchange(heads_[home(value_of(number))], number));
    }
  }
  /// Keeps the room of a tiny index. It needs no unshare().
  void clear() {
    if (heads_.size() > kFewestChains || heads_.is_shared()) *this = {};
    std::fill(heads_.begin(), heads_.end(), kAbsent);
    next_.clear_and_trim();
    size_ = 0;
  }

  /// See BigBlock::share().
  WordIndex share() {
    WordIndex twin;
    twin.heads_ = heads_.share();
    twin.next_ = next_.share();
    twin.size_ = size_;
    twin.room_ = room_;
    twin.seed_ = seed_;
    twin.mask_ = mask_;
    twin.bits_ = bits_;
    return twin;
  }
  void unshare() {
    heads_.unshare();
    next_.unshare();
  }

 private:
  static constexpr std::size_t kFewestChains = 16;
  /// In an index that fits the cache, a lookup costs little but the guess whether a chain goes on. So it has more.
  static constexpr std::size_t kCachedWords = 8192;
  static constexpr std::size_t kSparseness = 4;

  [[gnu::always_inline]] std::size_t home(Value value) const {
    const std::uint64_t word = value.word();
    const std::uint64_t run = (word >> bits_) * seed_;
    return (word + ((run ^ run >> 32) * 0x9E3779B97F4A7C15ULL >> 32)) & mask_;
  }

  BigVector<std::uint32_t> heads_;
  BigVector<std::uint32_t> next_;  // by number
  std::size_t size_ = 0;
  std::size_t room_ = 0;
  std::uint64_t seed_ = 0;
  std::size_t mask_ = 0;
  unsigned bits_ = 0;
};

}  // namespace jertl::store
