// Where a BigBlock's memory comes from: the heap when it is small, and mappings when it is large.
#include "store/base/big_vector.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

#include "store/base/platform/platform.hpp"

namespace jertl::store {
namespace {

/// A table of some size starts at a cache line, so that its buckets lie in one each.
void* allocate(std::size_t bytes) {
  constexpr std::size_t kCacheLine = 64;
  constexpr std::size_t kWorthAligning = 1 << 14;
  return bytes >= kWorthAligning && bytes % kCacheLine == 0 ? std::aligned_alloc(kCacheLine, bytes)
                                                            : std::malloc(bytes);
}

}  // namespace

void BigBlock::release() {
  if (sharers_ != nullptr && sharers_->fetch_sub(1, std::memory_order_acq_rel) > 1) return;
  delete sharers_;
  if (size_ >= platform::kHugePage) {
    platform::unmap_pages(data_, size_);
  } else {
    std::free(data_);
  }
}

BigBlock BigBlock::share() {
  BigBlock twin;
  if (data_ == nullptr) return twin;
  if (sharers_ == nullptr) sharers_ = new std::atomic<std::size_t>(1);
  sharers_->fetch_add(1, std::memory_order_relaxed);
  twin.data_ = data_;
  twin.size_ = size_;
  twin.sharers_ = sharers_;
  return twin;
}

void BigBlock::resize(std::size_t bytes, std::size_t kept) {
  using platform::kHugePage;
  if (bytes >= kHugePage) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  if (bytes >= kHugePage && size_ >= kHugePage && !is_shared()) {
    if (bytes != size_) data_ = platform::remap_pages(data_, size_, bytes, kept);
    size_ = bytes;
    return;
  }

  BigBlock next;
  if (bytes != 0) {
    next.data_ = bytes >= kHugePage ? platform::map_pages(bytes) : allocate(bytes);
    if (next.data_ == nullptr) throw std::bad_alloc();
    next.size_ = bytes;
    if (kept != 0) std::memcpy(next.data_, data_, kept);
  }
  swap(next);
}

}  // namespace jertl::store
