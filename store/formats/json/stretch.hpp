// What the tokenizer makes of one piece of input, in either of its forms. That needs no pool, so another thread can do
// it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <exception>
#include <string_view>

#include "store/values/pool.hpp"

namespace jertl::store {

/// It may begin and end anywhere in a document. It has a cache line to itself, since two threads use neighbouring ones.
struct alignas(64) Stretch {
  /// The size of the input that it stands for.
  std::size_t input_bytes = 0;
  /// What stopped the reading at its end, if anything did.
  std::exception_ptr fault;
};

/// A number that does not fit in a Value's word.
struct LargeNumber {
  enum class Kind : std::uint8_t { floating, negative, positive };

  double floating() const { return std::bit_cast<double>(bits); }
  Wide integer() const { return kind == Kind::negative ? Wide{static_cast<std::int64_t>(bits)} : Wide{bits}; }
  Value make(Pool& pool) const { return kind == Kind::floating ? pool.floating(floating()) : pool.integer(integer()); }

  Kind kind;
  std::uint64_t bits;
};

inline constexpr std::size_t kPackedText = sizeof(std::uint64_t);

/// The bytes of a text of at most kPackedText, padded with zeros. It reads nothing that follows the text.
inline std::uint64_t pack_text(std::string_view text) {
  static_assert(std::endian::native == std::endian::little);
  const std::size_t size = text.size();
  if (size >= 4) {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::memcpy(&first, text.data(), 4);
    std::memcpy(&last, text.data() + size - 4, 4);
    return first | std::uint64_t{last} << (8 * (size - 4));
  }
  const auto byte = [&](std::size_t at) { return std::uint64_t{static_cast<unsigned char>(text[at])} << (8 * at); };
  return size == 0 ? 0 : byte(0) | byte(size / 2) | byte(size - 1);
}

}  // namespace jertl::store
