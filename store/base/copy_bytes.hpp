// Copies a run of bytes that is mostly short.
#pragma once

#include <cstring>
#include <string_view>

namespace jertl::store {

/// Up to 32 bytes take two moves that may overlap each other, which cost less than a call.
[[gnu::always_inline]] inline void copy_bytes(std::string_view from, char* to) {
  const std::size_t size = from.size();
  const auto copy_ends = [&](std::size_t width) {
    std::memcpy(to, from.data(), width);
    std::memcpy(to + size - width, from.data() + size - width, width);
  };
  if (size > 32) {
    std::memcpy(to, from.data(), size);
  } else if (size >= 8) {
    size > 16 ? copy_ends(16) : copy_ends(8);
  } else if (size >= 2) {
    size >= 4 ? copy_ends(4) : copy_ends(2);
  } else if (size == 1) {
    *to = from.front();
  }
}

}  // namespace jertl::store
