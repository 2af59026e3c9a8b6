#include "tools/http/web/heap_quota.hpp"

#include <fmt/core.h>

#if __has_include(<malloc/malloc.h>)
#include <malloc/malloc.h>
#define JERTL_BLOCK_SIZE malloc_size
#else
#include <malloc.h>
#define JERTL_BLOCK_SIZE malloc_usable_size
#endif

#include <algorithm>
#include <cstdlib>
#include <new>

#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

thread_local bool is_metered = false;
thread_local std::size_t bytes_left = 0;

void* take_block(std::size_t size) noexcept {
  if (is_metered && size > bytes_left) {
    is_metered = false;
    return nullptr;
  }
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (is_metered && block != nullptr) bytes_left -= std::min(bytes_left, JERTL_BLOCK_SIZE(block));
  return block;
}

// Inlined, it makes g++ think that memory from `new` is given to free().
[[gnu::noinline]] void return_block(void* block) noexcept {
  if (is_metered && block != nullptr) bytes_left += JERTL_BLOCK_SIZE(block);
  std::free(block);
}

}  // namespace

HeapQuota::HeapQuota(std::size_t bytes) : bytes_(bytes) {
  bytes_left = bytes;
  is_metered = true;
}

HeapQuota::~HeapQuota() { is_metered = false; }

std::ptrdiff_t HeapQuota::taken() const { return static_cast<std::ptrdiff_t>(bytes_ - bytes_left); }

bool HeapQuota::is_passed() const { return !is_metered; }

void HeapQuota::check() const {
  if (!is_passed()) return;
  throw Refusal(422, fmt::format("more than {} bytes of memory are needed; --max-memory raises the limit", bytes_));
}

}  // namespace jertl::http

// The forms for arrays and for over-aligned types are left to the library, in pairs. These are weak because clang's
// ThreadSanitizer brings its own, and a build with it has no quotas.

[[gnu::weak]] void* operator new(std::size_t size) {
  if (void* block = jertl::http::take_block(size)) return block;
  throw std::bad_alloc();
}

[[gnu::weak]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return jertl::http::take_block(size);
}
[[gnu::weak]] void operator delete(void* block) noexcept { jertl::http::return_block(block); }
[[gnu::weak]] void operator delete(void* block, std::size_t /*size*/) noexcept { jertl::http::return_block(block); }
[[gnu::weak]] void operator delete(void* block, const std::nothrow_t& /*tag*/) noexcept {
  jertl::http::return_block(block);
}
