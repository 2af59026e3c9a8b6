// Supplies the tapes or drafts of an input in order, making them ahead on another thread when that pays.
#pragma once

#include <array>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <thread>

#include "store/formats/json/json_tokenizer.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl::store {

/// `Output` is Tape or Draft.
template <class Output>
class ReadAhead {
 public:
  /// `threads` of 0 is the cores at hand.
  ReadAhead(TextInput& input, Budget& budget, const TokenizerSettings& settings, unsigned threads,
            typename Output::Writer writer = {});
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  ~ReadAhead();

  /// The next stretch, which lasts until the next call; null at the end. Throws the fault of the one before.
  const Output* next();

 private:
  static constexpr std::size_t kRing = 8;

  void fill(Output& output);
  void work_ahead();

  TextInput& input_;
  Budget& budget_;
  JsonTokenizer<Output> tokenizer_;
  const Output* current_ = nullptr;

  // The worker fills the ring from `filled_` on, and may not touch what lies from `done_` up to there.
  std::array<Output, kRing> ring_;
  std::size_t filled_ = 0;
  std::size_t done_ = 0;
  bool stopping_ = false;
  bool has_ended_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::thread worker_;
};

}  // namespace jertl::store
