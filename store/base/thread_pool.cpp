#include "store/base/thread_pool.hpp"

#include <algorithm>
#include <system_error>

namespace jertl::store {

ThreadPool::~ThreadPool() {
  if (threads_.empty()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

// The rounds of a fixpoint follow each other sooner than a sleeping thread wakes, so a thread polls before it sleeps.
template <class Done>
void ThreadPool::await(std::unique_lock<std::mutex>& lock, Done done) {
  constexpr int kPolls = 400;
  lock.unlock();
  for (int poll = 0; poll < kPolls && !done(); ++poll) std::this_thread::yield();
  lock.lock();
  changed_.wait(lock, done);
}

void ThreadPool::run(std::size_t count, Task task) {
  if (count > 1) start_threads(std::min<std::size_t>(count, size_) - 1);
  if (count <= 1 || threads_.empty()) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }
  Loop loop{task, count};
  std::unique_lock lock(mutex_);
  loop_ = &loop;
  ++loops_;
  lock.unlock();
  changed_.notify_all();
  work_on(loop, 0);
  lock.lock();
  loop_ = nullptr;
  await(lock, [this] { return busy_ == 0; });
  if (loop.failure) std::rethrow_exception(loop.failure);
}

void ThreadPool::start_threads(std::size_t wanted) {
  try {
    while (threads_.size() < wanted) {
      threads_.emplace_back(&ThreadPool::serve, this, static_cast<unsigned>(threads_.size() + 1));
    }
  } catch (const std::system_error&) {
    size_ = static_cast<unsigned>(threads_.size() + 1);
  }
}

void ThreadPool::serve(unsigned thread) {
  std::unique_lock lock(mutex_);
  for (std::size_t seen = 0;;) {
    await(lock, [&] { return stopping_ || loops_ != seen; });
    if (stopping_) return;
    seen = loops_;
    if (loop_ == nullptr) continue;
    Loop& loop = *loop_;
    ++busy_;
    lock.unlock();
    work_on(loop, thread);
    lock.lock();
    if (--busy_ == 0) changed_.notify_all();
  }
}

void ThreadPool::work_on(Loop& loop, unsigned thread) {
  for (std::size_t index = 0; (index = loop.next++) < loop.count;) {
    try {
      loop.task(index, thread);
    } catch (...) {
      loop.next = loop.count;
      const std::lock_guard lock(mutex_);
      if (loop.failure && loop.failed_at < index) return;
      loop.failure = std::current_exception();
      loop.failed_at = index;
    }
  }
}

}  // namespace jertl::store
