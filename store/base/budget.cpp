// Measuring the process's memory and time against their limits.
#include "store/base/budget.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <string>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kNoMemoryLimit = std::numeric_limits<std::size_t>::max();

/// The start of one of the kernel's small files, or nothing if it is not there.
std::string read_kernel_file(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 4096> buffer;
  const ssize_t size = read(file, buffer.data(), buffer.size());
  close(file);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

std::size_t pages_to_bytes(std::size_t pages) { return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// Resident memory without the pages of files, which the system can take back.
std::size_t anonymous_memory() {
  std::string fields = read_kernel_file("/proc/self/statm");
  char* next = fields.data();
  std::array<std::size_t, 3> pages{};  // mapped, resident, shared
  for (std::size_t& count : pages) count = std::strtoull(next, &next, 10);
  return pages_to_bytes(pages[1] - std::min(pages[1], pages[2]));
}

/// The least limit of the control group named after `marker` and of those above it.
std::size_t control_group_limit(const std::string& marker, const std::string& root, const std::string& file) {
  const std::string groups = read_kernel_file("/proc/self/cgroup");
  const std::size_t found = groups.find(marker);
  if (found == std::string::npos) return kNoMemoryLimit;
  std::string group = groups.substr(found + marker.size());
  group = "/" + group.substr(0, group.find('\n')) + "/";
  std::size_t least = kNoMemoryLimit;
  while (!group.empty()) {
    group.resize(group.rfind('/'));
    const std::size_t limit =
        std::strtoull(read_kernel_file(fmt::format("{}{}/{}", root, group, file)).c_str(), nullptr, 10);
    if (limit != 0) least = std::min(least, limit);
  }
  return least;
}

std::size_t usable_memory() {
  std::size_t least = std::min({pages_to_bytes(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES))),
                                control_group_limit("0::/", "/sys/fs/cgroup", "memory.max"),
                                control_group_limit(":memory:/", "/sys/fs/cgroup/memory", "memory.limit_in_bytes")});
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) least = std::min<std::size_t>(least, limit.rlim_cur);
  }
  return least;
}

std::string describe_size(std::size_t bytes) {
  constexpr std::size_t kMegabyte = std::size_t{1} << 20;
  return bytes < kMegabyte ? fmt::format("{} bytes", bytes) : fmt::format("{} MB", (bytes + kMegabyte / 2) / kMegabyte);
}

}  // namespace

std::size_t Budget::default_max_memory() {
  static const std::size_t kHalf = usable_memory() / 2;
  return kHalf;
}

Budget::Budget(std::size_t max_memory, std::optional<std::chrono::duration<double>> timeout)
    : max_memory_(max_memory != 0 ? max_memory : default_max_memory()), timeout_(timeout) {
  restart();
}

void Budget::restart() {
  if (timeout_) started_ = std::chrono::steady_clock::now();
}

void Budget::check() const {
  if (cancelled_.load(std::memory_order_relaxed))
    throw LimitPassed("the work was cancelled", LimitPassed::Limit::cancellation);
  if (timeout_ && std::chrono::steady_clock::now() - started_ > *timeout_) {
    throw LimitPassed(fmt::format("the work took more than {:g} s; --timeout raises the limit", timeout_->count()),
                      LimitPassed::Limit::time);
  }
  check_memory(0);
}

std::size_t Budget::memory_used() const {
  const std::size_t now = anonymous_memory();
  std::size_t baseline = 0;
  if (baseline_.compare_exchange_strong(baseline, now, std::memory_order_relaxed)) return 0;
  return now - std::min(now, baseline);
}

void Budget::pause() {
  next_check_ = work_ + kWorkBetweenChecks;
  check();
  if (listener_) listener_();
}

void Budget::check_memory(std::size_t extra) const {
  if (extra > max_memory_ || memory_used() > max_memory_ - extra) {
    throw LimitPassed(
        fmt::format("more than {} of memory is needed; --max-memory raises the limit", describe_size(max_memory_)),
        LimitPassed::Limit::memory);
  }
}

}  // namespace jertl::store
