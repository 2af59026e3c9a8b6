// The first byte of an encoded value: three bits of sort, and five of a number whose meaning depends on the sort.
#pragma once

#include <cstdint>

namespace jertl::store::disk {

enum class Sort : std::uint8_t { simple, natural, negative, string, array, object };
/// The numbers of Sort::simple. Eight bytes follow `floating`.
enum class Simple : std::uint8_t { null, no, yes, floating };

inline constexpr unsigned kNumberBits = 5;
/// In place of this number and any greater one, which then follows as a varint.
inline constexpr std::uint8_t kNumberFollows = (1U << kNumberBits) - 1;

}  // namespace jertl::store::disk
