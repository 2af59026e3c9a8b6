// Where a BigBlock's memory comes from: the heap when it is small, and aligned mappings when it is large.
#include "store/base/big_vector.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

namespace jertl::store {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// The kernel gives huge pages only to ranges that are aligned to them, so this maps more and trims both ends.
void* map_huge_pages(std::size_t bytes) {
  void* mapped = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = (kHugePage - reinterpret_cast<std::uintptr_t>(mapped) % kHugePage) % kHugePage;
  char* start = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(start + bytes, kHugePage - lead);
  madvise(start, bytes, MADV_HUGEPAGE);
  return start;
}

}  // namespace

BigBlock::~BigBlock() {
  if (size_ >= kHugePage) {
    munmap(data_, size_);
  } else {
    std::free(data_);
  }
}

void BigBlock::resize(std::size_t bytes, std::size_t kept) {
  BigBlock next;
  if (bytes >= kHugePage) {
    bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
    if (bytes == size_) return;
    next.data_ = map_huge_pages(bytes);
  } else if (bytes != 0) {
    next.data_ = std::malloc(bytes);
    if (next.data_ == nullptr) throw std::bad_alloc();
  }
  next.size_ = bytes;

  const bool both_mapped = bytes >= kHugePage && size_ >= kHugePage;
  if (both_mapped && mremap(data_, size_, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, next.data_) != MAP_FAILED) {
    data_ = nullptr;
    size_ = 0;
  } else if (both_mapped) {
    // A failed mremap may have unmapped its target already.
    throw std::bad_alloc();
  } else if (kept != 0 && bytes != 0) {
    std::memcpy(next.data_, data_, kept);
  }
  swap(next);
}

}  // namespace jertl::store
