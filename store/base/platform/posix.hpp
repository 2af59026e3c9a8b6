// The calls of platform.hpp in plain POSIX. They are built everywhere, so that they are tested everywhere.
#pragma once

#include <cstddef>
#include <cstdint>

namespace jertl::store::platform::posix {

/// An estimate, since POSIX tells only the peak: what map_pages() has out now, and the rest of that peak.
std::size_t resident_memory();
std::size_t usable_memory();
unsigned usable_cores();

void* map_pages(std::size_t bytes);
void unmap_pages(void* pages, std::size_t bytes) noexcept;
void* remap_pages(void* pages, std::size_t bytes, std::size_t new_bytes, std::size_t kept);

/// An estimate: it takes the stack to have the default size, and a quarter of it to be in use already.
std::uintptr_t end_of_stack();
std::uint64_t random_seed();

}  // namespace jertl::store::platform::posix
