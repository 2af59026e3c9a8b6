// Operations on runs of bits. The long ones use the widest vector instructions that the processor turns out to have.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "store/tables/ids/domain.hpp"

namespace jertl::store {

using BitWord = std::uint64_t;
inline constexpr std::uint32_t kWordBits = 64;

constexpr BitWord bit_of(Id id) { return BitWord{1} << (id % kWordBits); }
constexpr std::size_t words_for(std::size_t id_count) { return (id_count + kWordBits - 1) / kWordBits; }

/// Calls `visit(id)` for each bit of `word`, which is word number `index` of a bitmap, until it returns false.
template <class Visit>
bool each_bit(BitWord word, std::size_t index, Visit&& visit) {
  for (; word != 0; word &= word - 1) {
    if (!visit(static_cast<Id>(index * kWordBits + std::countr_zero(word)))) return false;
  }
  return true;
}

/// Writes the ids of the bits of `word`, which is word number `index`, and returns where they end.
inline Id* write_bits(BitWord word, std::size_t index, Id* out) {
  for (; word != 0; word &= word - 1) *out++ = static_cast<Id>(index * kWordBits + std::countr_zero(word));
  return out;
}

std::size_t count_bits(std::span<const BitWord> words);

// `target` has as many words as `source`, and does not overlap it.
void set_bits(BitWord* target, std::span<const BitWord> source);
void keep_bits(BitWord* target, std::span<const BitWord> source);
void clear_bits(BitWord* target, std::span<const BitWord> source);

/// Eight squares of 64 by 64 bits, side by side: `tiles[row][square]`.
inline constexpr std::size_t kTileLanes = 8;
using BitTiles = std::array<std::array<BitWord, kTileLanes>, kWordBits>;

/// Swaps the rows and columns of each square.
void transpose_tiles(BitTiles& tiles);

}  // namespace jertl::store
