// Finds the places of nodes by the hashes of their content.
//
// A bucket is one cache line, and holds a byte of the hash for each of its places. All of those are compared at once,
// so a lookup has no loop whose end the processor would have to guess. A full bucket sends newcomers on to the next,
// and counts them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "store/base/big_vector.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::store {

class NodeIndex {
 public:
  static constexpr std::uint32_t kAbsent = 0xFFFFFFFF;
  /// About what one place costs.
  static constexpr std::size_t kBytesForAPlace = 10;

  /// The places that it may hold.
  std::size_t capacity() const { return buckets_.size() * kFillOfABucket; }
  /// Empties it, and makes room for `count` places. If that fails, it is as it was.
  void reset(std::size_t count) {
    const std::size_t buckets = std::bit_ceil((count + kFillOfABucket - 1) / kFillOfABucket);
    buckets_.reserve(buckets);
    buckets_.assign(buckets, {});
  }

  /// The first place that may have this hash and that `accept` takes, or kAbsent.
  template <class Accept>
  [[gnu::always_inline]] std::uint32_t find(std::uint32_t hash, Accept accept) const {
    for (std::size_t at = home(hash), left = buckets_.size(); left > 0; at = after(at), --left) {
      const Bucket& bucket = buckets_[at];
      for (unsigned slots = bucket.with_tag(tag_of(hash)); slots != 0; slots &= slots - 1) {
        if (const std::uint32_t place = bucket.place_at(slots); accept(place)) return place;
      }
      if (bucket.passed_on == 0) break;
    }
    return kAbsent;
  }
  void prefetch(std::uint32_t hash) const { store::prefetch(buckets_.data() + home(hash)); }

  /// It must have room.
  [[gnu::always_inline]] void insert(std::uint32_t hash, std::uint32_t place) {
    std::size_t at = home(hash);
    for (; buckets_[at].with_tag(0) == 0; at = after(at)) ++buckets_[at].passed_on;
    const auto slot = static_cast<std::size_t>(std::countr_zero(buckets_[at].with_tag(0)));
    buckets_[at].places[slot] = place;
    buckets_[at].tags[slot] = tag_of(hash);
  }
  /// It must hold the place.
  void erase(std::uint32_t hash, std::uint32_t place) {
    for (std::size_t at = home(hash);; --buckets_[at].passed_on, at = after(at)) {
      for (unsigned slots = buckets_[at].with_tag(tag_of(hash)); slots != 0; slots &= slots - 1) {
        if (buckets_[at].place_at(slots) != place) continue;
        buckets_[at].tags[static_cast<std::size_t>(std::countr_zero(slots))] = 0;
        return;
      }
    }
  }

 private:
  static constexpr unsigned kSlots = 12;
  static constexpr std::size_t kFillOfABucket = 10;

  struct Bucket {
    /// The slots, as bits.
    unsigned with_tag(std::uint8_t tag) const {
#ifdef __SSE2__
      const __m128i own = _mm_loadu_si128(reinterpret_cast<const __m128i*>(this));
      const int equal = _mm_movemask_epi8(_mm_cmpeq_epi8(own, _mm_set1_epi8(static_cast<char>(tag))));
      return static_cast<unsigned>(equal) % (1U << kSlots);
#else
      unsigned slots = 0;
      for (unsigned slot = 0; slot < kSlots; ++slot) slots |= (tags[slot] == tag ? 1U : 0U) << slot;
      return slots;
#endif
    }
    /// In the first of `slots`.
    std::uint32_t place_at(unsigned slots) const { return places[static_cast<std::size_t>(std::countr_zero(slots))]; }

    std::array<std::uint8_t, kSlots> tags{};  // 0 for an empty slot
    std::uint32_t passed_on = 0;
    std::array<std::uint32_t, kSlots> places{};
  };

  static std::uint8_t tag_of(std::uint32_t hash) { return std::max<std::uint8_t>(hash % 256, 1); }
  std::size_t home(std::uint32_t hash) const { return (hash * std::uint64_t{buckets_.size()}) >> 32; }
  std::size_t after(std::size_t at) const { return (at + 1) & (buckets_.size() - 1); }

  BigVector<Bucket> buckets_;  // a power of two long
};

}  // namespace jertl::store
