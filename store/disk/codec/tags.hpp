// The first byte of an encoded value: three bits of sort, and five of a number whose meaning depends on the sort.
#pragma once

#include <cstdint>

#include "store/disk/codec/bytes.hpp"

namespace jertl::store::disk {

enum class Sort : std::uint8_t { simple, natural, negative, string, array, object, known_object, chunk };
/// The numbers of Sort::simple. Eight bytes follow `floating`.
enum class Simple : std::uint8_t { null, no, yes, floating };

inline constexpr unsigned kNumberBits = 5;
/// In place of this number and any greater one, which then follows as a varint.
inline constexpr std::uint8_t kNumberFollows = (1U << kNumberBits) - 1;

struct Tag {
  Sort sort;
  std::uint64_t number;
};

inline void write_tag(Sort sort, std::uint64_t number, ByteWriter& out) {
  const unsigned high_bits = static_cast<unsigned>(sort) << kNumberBits;
  out.byte(static_cast<std::uint8_t>(high_bits | std::min<std::uint64_t>(number, kNumberFollows)));
  if (number >= kNumberFollows) out.varint(number);
}

inline Tag read_tag(ByteReader& in) {
  const std::uint8_t first = in.byte();
  const std::uint64_t number = first & kNumberFollows;
  return {static_cast<Sort>(first >> kNumberBits), number == kNumberFollows ? in.varint() : number};
}

}  // namespace jertl::store::disk
