// Keeps long work within its limits of time and memory, and lets another thread stop it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace jertl::store {

class Budget {
 public:
  /// Half of what the process may use: the least of physical memory, its control group's limit and its rlimits.
  static std::size_t default_max_memory();

  /// Memory is what the process has taken since the first check. A `max_memory` of 0 means the default.
  explicit Budget(std::size_t max_memory = 0, std::optional<std::chrono::duration<double>> timeout = {});

  /// From now on, memory is what `holdings` gives at restart(), and what the process takes until the next. So what a
  /// host takes between calls does not count.
  void count_holdings(std::function<std::size_t()> holdings) { holdings_ = std::move(holdings); }
  /// Asks for the holdings now. restart() does so only if memory has been checked since the last time.
  void recount();
  /// Starts the clock anew. No other thread may be checking.
  void restart();

  /// Counts units of work, each worth some tens of nanoseconds, and now and then calls check().
  void tick(std::size_t units = 1) {
    work_ += units;
    if (work_ >= next_check_) [[unlikely]]
      pause();
  }
  std::uint64_t work() const { return work_; }

  /// Throws LimitPassed if time is up, memory is spent or cancel() was called. Any thread may call it.
  void check() const;
  /// Throws LimitPassed unless `bytes` more would fit. Call it before a large allocation.
  void reserve(std::size_t bytes) const {
    if (bytes >= kLargeAllocation) check_memory(bytes);
  }

  std::size_t max_memory() const { return max_memory_; }
  std::size_t memory_used() const;

  /// Safe from any thread and from a signal handler. Lasts until resume().
  void cancel() noexcept { cancelled_.store(true, std::memory_order_relaxed); }
  bool cancelled() const noexcept { return cancelled_.load(std::memory_order_relaxed); }
  void resume() noexcept { cancelled_.store(false, std::memory_order_relaxed); }

  /// `listener` is called from tick(), every few milliseconds of work.
  void on_pause(std::function<void()> listener) { listener_ = std::move(listener); }

 private:
  static constexpr std::size_t kLargeAllocation = std::size_t{1} << 20;
  static constexpr std::uint64_t kWorkBetweenChecks = 1 << 16;

  void pause();
  void check_memory(std::size_t extra) const;

  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = kWorkBetweenChecks;
  std::size_t max_memory_;
  mutable std::atomic<std::size_t> baseline_ = 0;  // 0 until memory is first measured
  std::function<std::size_t()> holdings_;
  std::size_t held_ = 0;
  std::optional<std::chrono::duration<double>> timeout_;
  std::chrono::steady_clock::time_point started_;
  mutable std::atomic<bool> cancelled_ = false;
  std::function<void()> listener_;
};

}  // namespace jertl::store
