// All that jertl asks of the system beyond POSIX. Each call takes Linux's way where there is one, and else that of
// posix.hpp. Building with JERTL_PLAIN_POSIX forces the second.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace jertl::store::platform {

/// Mappings come in multiples of this size.
inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// The bytes of memory that the process holds, without the pages of files, which the system can take back.
std::size_t resident_memory();
/// The least of physical memory, the limits of the process's control groups, and its rlimits.
std::size_t usable_memory();
/// The cores that this thread may run on. At least 1.
unsigned usable_cores();

/// Zeroed memory, in huge pages if it is large and the system gives them. Throws std::bad_alloc.
void* map_pages(std::size_t bytes);
void unmap_pages(void* pages, std::size_t bytes) noexcept;
/// Gives a mapping a new size and address, and keeps its first `kept` bytes. Throws std::bad_alloc, and then leaves it.
void* remap_pages(void* pages, std::size_t bytes, std::size_t new_bytes, std::size_t kept);
/// Asks for huge pages for the heap, once that has grown large. It is a choice for the whole process, so the library
/// leaves it to its host.
void prefer_huge_pages();

/// The lowest address that this thread's stack can reach. Slow; ask once for a thread, while its stack is shallow.
std::uintptr_t end_of_stack();
/// Differs from one process to the next.
std::uint64_t random_seed();
/// Starts writing a file's changed pages to disk, so that a later fsync waits less.
void start_writing(int descriptor) noexcept;
/// The file of the running program, or nothing where the system does not tell.
std::string program_path();

}  // namespace jertl::store::platform
