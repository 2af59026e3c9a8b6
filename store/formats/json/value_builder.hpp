// Makes values in a pool out of the tokens of tapes, one value at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "store/formats/json/short_texts.hpp"
#include "store/formats/json/tape.hpp"

namespace jertl::store {

/// The pool must free nothing while a value is half built.
class ValueBuilder {
 public:
  explicit ValueBuilder(Pool& pool) : pool_(pool), generation_(pool.generation()) {}

  /// Takes tokens from `next` on, and stops after the one that finishes a value. Returns that value, or none() if the
  /// tape ends first. Throws LimitPassed.
  Value build(const Tape& tape, const Token*& next);

  /// How many brackets are open.
  std::size_t depth() const { return depth_; }
  /// The line of the last token taken.
  std::size_t line() const { return line_; }
  void set_line(std::size_t line) { line_ = line; }
  /// The line on which the last value began.
  std::size_t start_line() const { return start_line_; }

 private:
  Value text_of(const Tape& tape, const Token& token);
  Value close(const Token& token);

  Pool& pool_;
  BigVector<Value> keys_;
  BigVector<Value> values_;
  std::size_t depth_ = 0;
  std::size_t line_ = 0;
  std::size_t start_line_ = 0;
  ShortTexts texts_;
  std::uint32_t generation_;  // of the pool, when `texts_` was last cleared
};

}  // namespace jertl::store
