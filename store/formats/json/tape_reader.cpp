// The hand-over of tapes between the thread that parses and the one that uses them.
#include "store/formats/json/tape_reader.hpp"

#include <system_error>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

/// Only a regular file has a size, so the worker never waits for input and can always be joined.
constexpr std::size_t kBytesWorthAThread = std::size_t{1} << 18;
constexpr std::size_t kBytesInAUnitOfWork = 16;

bool is_last_tape(const Tape& tape) { return tape.input_bytes == 0 || tape.fault; }

}  // namespace

TapeReader::TapeReader(TextInput& input, Budget& budget, std::size_t max_depth, std::size_t wrapping, unsigned threads,
                       BigIntegers big_integers)
    : input_(input), budget_(budget), tokenizer_(input.name(), budget, max_depth, wrapping, 1, big_integers) {
  if (input.size_hint() < kBytesWorthAThread) return;
  if ((threads != 0 ? threads : std::thread::hardware_concurrency()) < 2) return;
  try {
    worker_ = std::thread([this] { work_ahead(); });
  } catch (const std::system_error&) {
    // Without a thread, next() does the work.
  }
}

TapeReader::~TapeReader() {
  if (!worker_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_one();
  worker_.join();
}

const Tape* TapeReader::next() {
  if (current_ != nullptr) {
    if (current_->fault) std::rethrow_exception(current_->fault);
    if (is_last_tape(*current_)) return nullptr;
    budget_.tick(current_->input_bytes / kBytesInAUnitOfWork);
  }
  if (worker_.joinable()) {
    std::unique_lock lock(mutex_);
    if (current_ != nullptr) ++done_;
    changed_.notify_one();
    changed_.wait(lock, [this] { return filled_ > done_; });
  } else {
    fill(tapes_[0]);
  }
  current_ = &tapes_[done_ % tapes_.size()];
  return current_;
}

void TapeReader::fill(Tape& tape) {
  tape.clear();
  try {
    tokenizer_.feed(input_.read(budget_), tape);
  } catch (...) {
    tape.fault = std::current_exception();
  }
}

void TapeReader::work_ahead() {
  for (bool more = true; more;) {
    Tape& tape = tapes_[filled_ % tapes_.size()];
    fill(tape);
    more = !is_last_tape(tape);
    std::unique_lock lock(mutex_);
    ++filled_;
    changed_.notify_one();
    changed_.wait(lock, [this] { return stopping_ || filled_ - done_ < tapes_.size(); });
    more = more && !stopping_;
  }
}

}  // namespace jertl::store
