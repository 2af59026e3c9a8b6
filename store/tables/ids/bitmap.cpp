// Each loop works on a fixed number of words at a time, which the compiler turns into vector instructions.
#include "store/tables/ids/bitmap.hpp"

// The loader picks among a function's clones before a sanitizer has started, which ThreadSanitizer does not survive.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define JERTL_VECTOR_CLONES [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define JERTL_VECTOR_CLONES
#endif

namespace jertl::store {
namespace {

template <class Combine>
[[gnu::always_inline]] inline void combine_words(BitWord* __restrict target, const BitWord* __restrict source,
                                                 std::size_t count, Combine combine) {
  for (; count >= kTileLanes; count -= kTileLanes, target += kTileLanes, source += kTileLanes) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kTileLanes; ++lane) target[lane] = combine(target[lane], source[lane]);
  }
  for (std::size_t index = 0; index < count; ++index) target[index] = combine(target[index], source[index]);
}

/// Exchanges the high half of each run of `2 * width` bits in `upper` with the low half of that run in `lower`.
[[gnu::always_inline]] inline void swap_corners(BitWord* __restrict upper, BitWord* __restrict lower, unsigned width,
                                                BitWord low_halves) {
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
    const BitWord difference = ((upper[lane] >> width) ^ lower[lane]) & low_halves;
    upper[lane] ^= difference << width;
    lower[lane] ^= difference;
  }
}

}  // namespace

JERTL_VECTOR_CLONES std::size_t count_bits(std::span<const BitWord> words) {
  std::size_t count = 0;
  for (const BitWord word : words) count += std::popcount(word);
  return count;
}

JERTL_VECTOR_CLONES void set_bits(BitWord* __restrict target, std::span<const BitWord> source) {
  combine_words(target, source.data(), source.size(), [](BitWord old, BitWord bits) { return old | bits; });
}

JERTL_VECTOR_CLONES void keep_bits(BitWord* __restrict target, std::span<const BitWord> source) {
  combine_words(target, source.data(), source.size(), [](BitWord old, BitWord bits) { return old & bits; });
}

JERTL_VECTOR_CLONES void clear_bits(BitWord* __restrict target, std::span<const BitWord> source) {
  combine_words(target, source.data(), source.size(), [](BitWord old, BitWord bits) { return old & ~bits; });
}

// A square is transposed by exchanging its two off-diagonal quarters, then doing the same within each quarter.
JERTL_VECTOR_CLONES void transpose_tiles(BitTiles& tiles) {
  BitWord low_halves = ~BitWord{0};
  for (unsigned width = kWordBits / 2; width != 0; width /= 2) {
    low_halves ^= low_halves << width;
    for (unsigned row = 0; row < kWordBits; row = (row + width + 1) & ~width) {
      swap_corners(tiles[row].data(), tiles[row + width].data(), width, low_halves);
    }
  }
}

}  // namespace jertl::store
