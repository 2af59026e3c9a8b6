// The threads that share the loops of one piece of work.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "store/base/function_ref.hpp"

namespace jertl::store {

/// The thread that calls run() works too, as thread 0. The others start with the first loop that has tasks for them,
/// and end with the pool, so a session at rest has none.
class ThreadPool {
 public:
  using Task = FunctionRef<void(std::size_t index, unsigned thread)>;

  explicit ThreadPool(unsigned threads) : size_(threads > 0 ? threads : 1) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  unsigned size() const { return size_; }

  /// Calls `task` once for each index below `count`; tasks begin in the order of their indexes. After one has thrown no
  /// more begin, and the exception of the lowest index is thrown when all have ended. A task must not call run().
  void run(std::size_t count, Task task);

 private:
  struct Loop {
    Task task;
    std::size_t count;
    std::atomic<std::size_t> next = 0;
    std::size_t failed_at = 0;
    std::exception_ptr failure;
  };

  void start_threads(std::size_t wanted);
  void serve(unsigned thread);
  void work_on(Loop& loop, unsigned thread);
  template <class Done>
  void await(std::unique_lock<std::mutex>& lock, Done done);

  unsigned size_;
  std::vector<std::thread> threads_;

  std::mutex mutex_;  // is held to change any of these, and Loop::failure
  std::condition_variable changed_;
  Loop* loop_ = nullptr;
  std::atomic<std::size_t> loops_ = 0;
  std::atomic<std::size_t> busy_ = 0;
  std::atomic<bool> stopping_ = false;
};

}  // namespace jertl::store
