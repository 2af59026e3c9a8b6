// Supplies the tapes of an input in order, making them ahead on another thread when that pays.
#pragma once

#include <array>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <thread>

#include "store/formats/json/json_tokenizer.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl::store {

class TapeReader {
 public:
  /// A document may nest `wrapping` levels deeper than `max_depth`. `threads` of 0 is the cores at hand.
  TapeReader(TextInput& input, Budget& budget, std::size_t max_depth, std::size_t wrapping, unsigned threads,
             BigIntegers big_integers = BigIntegers::refuse);
  TapeReader(const TapeReader&) = delete;
  TapeReader& operator=(const TapeReader&) = delete;
  ~TapeReader();

  /// The next tape, which lasts until the next call; null at the end. Throws the fault of the tape before.
  const Tape* next();

 private:
  void fill(Tape& tape);
  void work_ahead();

  TextInput& input_;
  Budget& budget_;
  JsonTokenizer tokenizer_;
  const Tape* current_ = nullptr;

  // A ring. The worker fills the tapes from `filled_` on, and may not touch those from `done_` up to there.
  std::array<Tape, 8> tapes_;
  std::size_t filled_ = 0;
  std::size_t done_ = 0;
  bool stopping_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::thread worker_;
};

}  // namespace jertl::store
