#include "store/base/platform/posix.hpp"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstring>
#include <exception>
#include <limits>
#include <new>
#include <random>
#include <thread>

namespace jertl::store::platform::posix {
namespace {

std::atomic<std::size_t> mapped_now = 0;
std::atomic<std::size_t> mapped_at_most = 0;

std::size_t limit_of(int resource) {
  rlimit limit{};
  const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return limited ? static_cast<std::size_t>(limit.rlim_cur) : std::numeric_limits<std::size_t>::max();
}

std::size_t peak_memory() {
#ifdef __APPLE__
  constexpr std::size_t kUnit = 1;
#else
  constexpr std::size_t kUnit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_maxrss) * kUnit;
}

std::size_t stack_of_a_new_thread() {
  pthread_attr_t attributes;
  std::size_t size = 0;
  pthread_attr_init(&attributes);
  pthread_attr_getstacksize(&attributes, &size);
  pthread_attr_destroy(&attributes);
  return size;
}

}  // namespace

std::size_t resident_memory() {
  const std::size_t peak = peak_memory();
  return mapped_now + (peak - std::min<std::size_t>(peak, mapped_at_most));
}

std::size_t usable_memory() {
  const std::size_t limit = std::min(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA));
  const long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? std::min(limit, static_cast<std::size_t>(pages * sysconf(_SC_PAGESIZE))) : limit;
}

unsigned usable_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

void* map_pages(std::size_t bytes) {
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  const std::size_t now = mapped_now += bytes;
  for (std::size_t most = mapped_at_most; most < now && !mapped_at_most.compare_exchange_weak(most, now);) {
  }
  return pages;
}

void unmap_pages(void* pages, std::size_t bytes) noexcept {
  munmap(pages, bytes);
  mapped_now -= bytes;
}

void* remap_pages(void* pages, std::size_t bytes, std::size_t new_bytes, std::size_t kept) {
  void* moved = map_pages(new_bytes);
  std::memcpy(moved, pages, kept);
  unmap_pages(pages, bytes);
  return moved;
}

std::uintptr_t end_of_stack() {
  // POSIX cannot tell the first thread, whose stack the rlimit bounds, from the others.
  const std::size_t size = std::min(limit_of(RLIMIT_STACK), stack_of_a_new_thread());
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - size / 4 * 3;
}

std::uint64_t random_seed() {
  try {
    std::random_device device;
    return std::uint64_t{device()} << 32 | device();
  } catch (const std::exception&) {
    return static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch().count() ^ getpid());
  }
}

}  // namespace jertl::store::platform::posix
