// Makes values in a pool out of the tokens of tapes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "store/json/tape.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

/// The pool must free nothing while a value is half built.
class ValueBuilder {
 public:
  explicit ValueBuilder(Pool& pool) : pool_(pool) {}

  /// Takes tokens from `next` on, and stops after the one that finishes a value inside `level` brackets or fewer.
  /// Returns that value, or none() if the tape ends first. Throws LimitPassed.
  Value build(const Tape& tape, const Token*& next, std::size_t level = 0);

  /// How many brackets are open.
  std::size_t depth() const { return depth_; }
  /// The line of the last token taken.
  std::size_t line() const { return line_; }
  void set_line(std::size_t line) { line_ = line; }
  /// The line on which the last value inside exactly `level` brackets began.
  std::size_t start_line() const { return start_line_; }
  /// The same for the outermost value.
  std::size_t document_line() const { return document_line_; }

 private:
  /// Most keys and many strings are short and recur, and are found here without a look at the pool.
  struct ShortText {
    std::uint64_t bits = 0;
    std::uint32_t size = 0;
    Value value;
  };

  Value text(const Tape& tape, const Token& token);
  Value learn_text(const Tape& tape, const Token& token);
  ShortText& short_text(const Token& token);
  Value close(const Token& token);
  void refresh_cache();

  Pool& pool_;
  BigVector<Value> keys_;
  BigVector<Value> values_;
  std::size_t depth_ = 0;
  std::size_t line_ = 0;
  std::size_t start_line_ = 0;
  std::size_t document_line_ = 0;

  std::vector<ShortText> short_texts_;  // direct-mapped; a power of two long
  std::size_t misses_ = 0;
  std::uint32_t generation_ = 0;
};

}  // namespace jertl::store
