// Measuring the process's memory and time against their limits.
#include "store/base/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "store/base/faults.hpp"
#include "store/base/interruption.hpp"
#include "store/base/platform/platform.hpp"

namespace jertl::store {
namespace {

std::string describe_size(std::size_t bytes) {
  constexpr std::size_t kMegabyte = std::size_t{1} << 20;
  return bytes < kMegabyte ? fmt::format("{} bytes", bytes) : fmt::format("{} MB", (bytes + kMegabyte / 2) / kMegabyte);
}

}  // namespace

std::size_t Budget::default_max_memory() {
  static const std::size_t kHalf = platform::usable_memory() / 2;
  return kHalf;
}

Budget::Budget(std::size_t max_memory, std::optional<std::chrono::duration<double>> timeout)
    : max_memory_(max_memory != 0 ? max_memory : default_max_memory()), timeout_(timeout) {
  restart();
}

void Budget::recount() {
  if (!holdings_) return;
  held_ = holdings_();
  baseline_.store(0, std::memory_order_relaxed);
}

void Budget::restart() {
  if (baseline_.load(std::memory_order_relaxed) != 0) recount();
  if (timeout_) started_ = std::chrono::steady_clock::now();
}

void Budget::check() const {
  if (Interruption::wanted()) cancelled_.store(true, std::memory_order_relaxed);
  if (cancelled_.load(std::memory_order_relaxed))
    throw LimitPassed("the work was cancelled", LimitPassed::Limit::cancellation);
  if (timeout_ && std::chrono::steady_clock::now() - started_ > *timeout_) {
    throw LimitPassed(fmt::format("the work took more than {:g} s; --timeout raises the limit", timeout_->count()),
                      LimitPassed::Limit::time);
  }
  check_memory(0);
}

std::size_t Budget::memory_used() const {
  const std::size_t now = platform::resident_memory();
  std::size_t baseline = 0;
  if (baseline_.compare_exchange_strong(baseline, now, std::memory_order_relaxed)) return held_;
  return held_ + now - std::min(now, baseline);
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
