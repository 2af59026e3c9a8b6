// The threads that share the kernel's loops over groups, each with scratch space of its own.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "store/base/budget.hpp"
#include "store/base/function_ref.hpp"
#include "store/tables/ids/accumulator.hpp"

namespace jertl::kernel {

class Crew;

/// One thread's part of a Crew. A task leaves both accumulators empty.
class Worker {
 public:
  Worker(Crew& crew, std::size_t id_count) : scratch(id_count), seen(id_count), crew_(crew) {}

  /// Counts work, in units of about a nanosecond. Throws if the loop is to stop.
  void spend(std::size_t units) {
    unreported_ += units;
    if (unreported_ >= kUnitsBetweenReports) [[unlikely]]
      report();
  }

  store::Accumulator scratch;
  store::Accumulator seen;
  std::vector<store::Id> frontier;
  std::vector<store::Id> next;
  std::vector<store::Id> from;
  std::vector<store::Id> to;

 private:
  static constexpr std::size_t kUnitsBetweenReports = 100'000;

  void report();

  Crew& crew_;
  std::size_t unreported_ = 0;
};

/// The calling thread starts each loop alone, and wakes the others only once the loop has proved long.
class Crew {
 public:
  /// Does the indexes from `begin` up to `end`.
  using Task = store::FunctionRef<void(std::size_t begin, std::size_t end, Worker&)>;

  Crew(std::size_t threads, std::size_t id_count, store::Budget& budget);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  std::size_t id_count() const { return id_count_; }
  /// The calling thread's.
  Worker& leader() { return leader_; }
  /// Covers each index below `count` once. Throws what the first task to fail threw, when all have stopped.
  void share(std::size_t count, Task task);

 private:
  friend class Worker;

  void report(const Worker& worker, std::size_t units);
  void wake_helpers();
  void help();
  void take_turns(Worker& worker);

  std::size_t helper_limit_;
  std::size_t id_count_;
  store::Budget& budget_;
  Worker leader_;
  std::vector<std::thread> helpers_;

  // The loop under way. The first three stay the same while any helper is in it.
  const Task* task_ = nullptr;
  std::size_t count_ = 0;
  std::size_t turn_size_ = 0;
  std::size_t leader_reports_ = 0;
  std::atomic<std::size_t> next_index_ = 0;
  std::atomic<std::size_t> helper_reports_ = 0;

  std::mutex mutex_;  // guards all below
  std::condition_variable changed_;
  std::size_t vacancies_ = 0;
  std::size_t busy_helpers_ = 0;
  bool disbanding_ = false;
  std::exception_ptr failure_;
};

}  // namespace jertl::kernel
