// The hand-over between the thread that parses and the one that uses what it makes. Waking a thread costs as much as
// a good part of a stretch, so one that has had to wait sleeps until half of the ring is ready for it.
#include "store/formats/json/read_ahead.hpp"

#include <system_error>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

/// Only a regular file has a size, so the worker never waits for input and can always be joined.
constexpr std::size_t kBytesWorthAThread = std::size_t{1} << 18;
constexpr std::size_t kBytesInAUnitOfWork = 16;

bool is_last(const Stretch& stretch) { return stretch.input_bytes == 0 || stretch.fault; }

}  // namespace

template <class Output>
ReadAhead<Output>::ReadAhead(TextInput& input, Budget& budget, const TokenizerSettings& settings, unsigned threads,
                             typename Output::Writer writer)
    : input_(input), budget_(budget), tokenizer_(input.name(), budget, settings, std::move(writer)) {
  if (input.size_hint() < kBytesWorthAThread) return;
  if ((threads != 0 ? threads : std::thread::hardware_concurrency()) < 2) return;
  try {
    worker_ = std::thread([this] { work_ahead(); });
  } catch (const std::system_error&) {
    // Without a thread, next() does the work.
  }
}

template <class Output>
ReadAhead<Output>::~ReadAhead() {
  if (!worker_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_one();
  worker_.join();
}

template <class Output>
const Output* ReadAhead<Output>::next() {
  if (current_ != nullptr) {
    if (current_->fault) std::rethrow_exception(current_->fault);
    if (is_last(*current_)) return nullptr;
    budget_.tick(current_->input_bytes / kBytesInAUnitOfWork);
  }
  if (worker_.joinable()) {
    std::unique_lock lock(mutex_);
    if (current_ != nullptr && filled_ - ++done_ == kRing / 2) changed_.notify_one();
    if (filled_ == done_) changed_.wait(lock, [this] { return has_ended_ || filled_ - done_ >= kRing / 2; });
  } else {
    fill(ring_[0]);
  }
  current_ = &ring_[done_ % kRing];
  return current_;
}

template <class Output>
void ReadAhead<Output>::fill(Output& output) {
  output.clear();
  try {
    tokenizer_.feed(input_.read(budget_), output);
  } catch (...) {
    output.fault = std::current_exception();
  }
}

template <class Output>
void ReadAhead<Output>::work_ahead() {
  for (bool more = true; more;) {
    Output& output = ring_[filled_ % kRing];
    fill(output);
    std::unique_lock lock(mutex_);
    has_ended_ = is_last(output);
    if (++filled_ - done_ == kRing / 2 || has_ended_) changed_.notify_one();
    if (filled_ - done_ == kRing && !has_ended_)
      changed_.wait(lock, [this] { return stopping_ || filled_ - done_ <= kRing / 2; });
    more = !has_ended_ && !stopping_;
  }
}

template class ReadAhead<Tape>;
template class ReadAhead<Draft>;

}  // namespace jertl::store
