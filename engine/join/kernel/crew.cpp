#include "engine/join/kernel/crew.hpp"

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>

namespace jertl::kernel {
namespace {

/// The first report of a loop may be for earlier work, so the second is the one that shows the loop to be long.
constexpr std::size_t kReportsBeforeWaking = 2;

}  // namespace

void Worker::report() { crew_.report(*this, std::exchange(unreported_, 0)); }

Crew::Crew(std::size_t threads, std::size_t id_count, store::Budget& budget)
    : helper_limit_(std::max<std::size_t>(threads, 1) - 1),
      id_count_(id_count),
      budget_(budget),
      leader_(*this, id_count) {}

Crew::~Crew() {
  {
    const std::lock_guard lock(mutex_);
    disbanding_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Crew::share(std::size_t count, Task task) {
  constexpr std::size_t kTurns = 64;
  constexpr std::size_t kLongestTurn = 512;
  task_ = &task;
  count_ = count;
  turn_size_ = std::clamp<std::size_t>(count / kTurns, 1, kLongestTurn);
  leader_reports_ = 0;
  next_index_.store(0, std::memory_order_relaxed);
  take_turns(leader_);

  std::unique_lock lock(mutex_);
  vacancies_ = 0;
  changed_.wait(lock, [&] { return busy_helpers_ == 0; });
  task_ = nullptr;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Crew::take_turns(Worker& worker) {
  try {
    for (;;) {
      const std::size_t begin = next_index_.fetch_add(turn_size_, std::memory_order_relaxed);
      if (begin >= count_) return;
      (*task_)(begin, std::min(begin + turn_size_, count_), worker);
    }
  } catch (...) {
    next_index_.store(count_, std::memory_order_relaxed);
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
}

void Crew::report(const Worker& worker, std::size_t units) {
  constexpr std::size_t kUnitsInBudgetTick = 32;
  constexpr std::size_t kReportsBetweenHelperChecks = 16;
  if (&worker != &leader_) {
    if (helper_reports_.fetch_add(1, std::memory_order_relaxed) % kReportsBetweenHelperChecks == 0) budget_.check();
    return;
  }
  budget_.tick(units / kUnitsInBudgetTick);
  if (task_ != nullptr && ++leader_reports_ == kReportsBeforeWaking) wake_helpers();
}

void Crew::wake_helpers() {
  const std::size_t taken = std::min(count_, next_index_.load(std::memory_order_relaxed));
  const std::size_t wanted = std::min(helper_limit_, (count_ - taken) / turn_size_);
  if (wanted == 0) return;
  {
    const std::lock_guard lock(mutex_);
    vacancies_ = wanted;
  }
  changed_.notify_all();
  try {
    while (helpers_.size() < wanted) helpers_.emplace_back([this] { help(); });
  } catch (const std::system_error&) {
    helper_limit_ = helpers_.size();  // the system has no more threads to give, and the work needs none
  }
}

void Crew::help() {
  std::optional<Worker> worker;
  try {
    worker.emplace(*this, id_count_);
  } catch (const std::bad_alloc&) {
    return;  // the others take this one's turns
  }
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return vacancies_ > 0 || disbanding_; });
    if (disbanding_) return;
    --vacancies_;
    ++busy_helpers_;
    lock.unlock();
    take_turns(*worker);
    lock.lock();
    if (--busy_helpers_ == 0) changed_.notify_all();
  }
}

}  // namespace jertl::kernel
