// Copies a run of bytes that is mostly short.
#pragma once

#include <cstring>
#include <string_view>

namespace jertl::store {

/// `from` has between `Width` bytes and twice as many.
template <std::size_t Width>
[[gnu::always_inline]] inline void copy_ends(std::string_view from, char* to) {
  std::memcpy(to, from.data(), Width);
  std::memcpy(to + from.size() - Width, from.data() + from.size() - Width, Width);
}

/// Up to 32 bytes take two moves that may overlap each other, which cost less than a call.
[[gnu::always_inline]] inline void copy_bytes(std::string_view from, char* to) {
  const std::size_t size = from.size();
  if (size > 32) {
    std::memcpy(to, from.data(), size);
  } else if (size >= 8) {
    size > 16 ? copy_ends<16>(from, to) : copy_ends<8>(from, to);
  } else if (size >= 2) {
    size >= 4 ? copy_ends<4>(from, to) : copy_ends<2>(from, to);
  } else if (size == 1) {
    *to = from.front();
  }
}

}  // namespace jertl::store
