#pragma once

namespace jertl::store {

/// Starts to bring the memory at `address`, which need not be valid, into the cache.
[[gnu::always_inline]] inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // To g++ a prefetch is no effect, and it would drop the calls of a function that does nothing else.
  __asm__ volatile("");
}

}  // namespace jertl::store
