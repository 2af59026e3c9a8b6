#include "tools/cli/session/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <utility>

namespace jertl::cli {

// The heap grows once, by address space that costs nothing until it is used, and that range gets the advice.
void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  static bool asked = false;
  rlimit space{};
  if (std::exchange(asked, true) || getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return;
  mallopt(M_TOP_PAD, 128 * kMegabyte);
  mallopt(M_MMAP_THRESHOLD, 4 * kMegabyte);
  char* start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(kMegabyte);
  char* const end = static_cast<char*>(sbrk(0));
  std::free(growth);
  start -= reinterpret_cast<std::uintptr_t>(start) % static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  madvise(start, static_cast<std::size_t>(end - start), MADV_HUGEPAGE);
#endif
}

}  // namespace jertl::cli
