// The platform where there is only POSIX.
#include "store/base/platform/platform.hpp"
#include "store/base/platform/posix.hpp"

#if !defined(__linux__) || defined(JERTL_PLAIN_POSIX)

namespace jertl::store::platform {

std::size_t resident_memory() { return posix::resident_memory(); }
std::size_t usable_memory() { return posix::usable_memory(); }
unsigned usable_cores() { return posix::usable_cores(); }

void* map_pages(std::size_t bytes) { return posix::map_pages(bytes); }
void unmap_pages(void* pages, std::size_t bytes) noexcept { posix::unmap_pages(pages, bytes); }
void* remap_pages(void* pages, std::size_t bytes, std::size_t new_bytes, std::size_t kept) {
  return posix::remap_pages(pages, bytes, new_bytes, kept);
}
void prefer_huge_pages() {}

std::uintptr_t end_of_stack() { return posix::end_of_stack(); }
std::uint64_t random_seed() { return posix::random_seed(); }
void start_writing(int /*descriptor*/) noexcept {}
std::string program_path() { return {}; }

}  // namespace jertl::store::platform

#endif
