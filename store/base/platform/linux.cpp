// The platform on Linux: /proc, control groups, huge pages and mremap. Where /proc is not mounted, POSIX serves.
#include "store/base/platform/platform.hpp"
#include "store/base/platform/posix.hpp"

#if defined(__linux__) && !defined(JERTL_PLAIN_POSIX)

#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <limits>
#include <new>
#include <utility>

namespace jertl::store::platform {
namespace {

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

constexpr int kMegabyte = 1 << 20;

// A huge page is whole or not there, and a virtual machine may need milliseconds to get one back from its host. Less
// memory than this gains too little from them to make up for that.
constexpr std::size_t kMappingInSmallPages = std::size_t{6} * kMegabyte;
constexpr std::size_t kHeapInSmallPages = std::size_t{20} * kMegabyte;

/// The kernel gives huge pages only to ranges that are aligned to them, so this maps more and trims both ends.
void* map_aligned(std::size_t bytes) {
  void* mapped = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = (kHugePage - reinterpret_cast<std::uintptr_t>(mapped) % kHugePage) % kHugePage;
  char* start = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(start + bytes, kHugePage - lead);
  return start;
}

void* advised(void* pages, std::size_t bytes) {
  if (bytes > kMappingInSmallPages) madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

/// The start of one of the kernel's small files, or nothing if it is not there.
std::string read_kernel_file(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 4096> buffer;
  const ssize_t size = read(file, buffer.data(), buffer.size());
  close(file);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

/// The least limit of the control group named after `marker` and of those above it.
std::size_t control_group_limit(const std::string& marker, const std::string& root, const std::string& file) {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  const std::string groups = read_kernel_file("/proc/self/cgroup");
  const std::size_t found = groups.find(marker);
  if (found == std::string::npos) return least;
  const std::size_t start = found + marker.size();
  std::string folder = root + "/" + groups.substr(start, groups.find('\n', start) - start) + "/";
  while (folder.size() > root.size()) {
    folder.resize(folder.rfind('/'));
    const std::size_t limit = std::strtoull(read_kernel_file(folder + file).c_str(), nullptr, 10);
    if (limit != 0) least = std::min(least, limit);
  }
  return least;
}

}  // namespace

std::size_t resident_memory() {
  std::string fields = read_kernel_file("/proc/self/statm");
  if (fields.empty()) return posix::resident_memory();
  char* next = fields.data();
  std::array<std::size_t, 3> pages{};  // mapped, resident, shared
  for (std::size_t& count : pages) count = std::strtoull(next, &next, 10);
  return (pages[1] - std::min(pages[1], pages[2])) * page_size();
}

std::size_t usable_memory() {
  return std::min({posix::usable_memory(), control_group_limit("0::/", "/sys/fs/cgroup", "/memory.max"),
                   control_group_limit(":memory:/", "/sys/fs/cgroup/memory", "/memory.limit_in_bytes")});
}

unsigned usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return posix::usable_cores();
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

void* map_pages(std::size_t bytes) { return advised(map_aligned(bytes), bytes); }

void unmap_pages(void* pages, std::size_t bytes) noexcept { munmap(pages, bytes); }

void* remap_pages(void* pages, std::size_t bytes, std::size_t new_bytes, std::size_t /*kept*/) {
  void* moved = mremap(pages, bytes, new_bytes, MREMAP_MAYMOVE | MREMAP_FIXED, map_aligned(new_bytes));
  // A failed mremap may have unmapped its target already, and another thread may have been given that range since.
  if (moved == MAP_FAILED) throw std::bad_alloc();
  return advised(moved, new_bytes);
}

// The heap grows once, by address space that costs nothing until it is used, and that range gets the advice.
void prefer_huge_pages() {
#ifdef __GLIBC__
  static bool asked = false;
  rlimit space{};
  if (std::exchange(asked, true) || getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return;
  mallopt(M_TOP_PAD, 128 * kMegabyte);
  mallopt(M_MMAP_THRESHOLD, 4 * kMegabyte);
  char* start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(kMegabyte);
  char* const end = static_cast<char*>(sbrk(0));
  std::free(growth);
  start += kHeapInSmallPages - reinterpret_cast<std::uintptr_t>(start) % page_size();
  if (start < end) madvise(start, static_cast<std::size_t>(end - start), MADV_HUGEPAGE);
#endif
}

std::uintptr_t end_of_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return posix::end_of_stack();
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(lowest);
}

std::uint64_t random_seed() {
  std::uint64_t seed = 0;
  return getrandom(&seed, sizeof seed, GRND_NONBLOCK) == sizeof seed ? seed : posix::random_seed();
}

void start_writing(int descriptor) noexcept { sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE); }

std::string program_path() {
  std::array<char, PATH_MAX> path;
  const ssize_t size = readlink("/proc/self/exe", path.data(), path.size());
  return {path.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

}  // namespace jertl::store::platform

#endif
