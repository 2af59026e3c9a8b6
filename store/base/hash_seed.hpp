// The secret that keeps input from being prepared to collide in a hash table.
#pragma once

#include <cstdint>

#include "store/base/platform/platform.hpp"

namespace jertl::store {

/// Odd, and drawn anew in each process. Any thread may call it.
inline std::uint64_t hash_seed() {
  static const std::uint64_t kSeed = platform::random_seed() | 1;
  return kSeed;
}

}  // namespace jertl::store
