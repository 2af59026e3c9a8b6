// Turns the text of a stream of JSON documents into tapes.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/formats/json/tape.hpp"

namespace jertl::store {

class JsonTokenizer {
 public:
  /// `name` and `budget` must outlive it. A document may nest `wrapping` levels deeper than `max_depth`.
  JsonTokenizer(const std::string& name, const Budget& budget, std::size_t max_depth, std::size_t wrapping = 0,
                std::size_t first_line = 1, BigIntegers big_integers = BigIntegers::refuse);
  JsonTokenizer(const JsonTokenizer&) = delete;
  JsonTokenizer& operator=(const JsonTokenizer&) = delete;
  ~JsonTokenizer();

  /// Adds the tokens of the next `piece` to `tape`. An empty piece marks the end. A fault goes on the tape too, and
  /// then the tokenizer is spent.
  void feed(std::string_view piece, Tape& tape);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace jertl::store
