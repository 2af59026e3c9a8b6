// Turns the text of a stream of JSON documents into tapes or drafts.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/formats/json/draft_writer.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/formats/json/tape.hpp"

namespace jertl::store {

struct TokenizerSettings {
  std::size_t max_depth = 0;
  /// How many levels deeper than that a document may nest.
  std::size_t wrapping = 0;
  std::size_t first_line = 1;
  BigIntegers big_integers = BigIntegers::refuse;
};

/// `Output` is Tape or Draft.
template <class Output>
class JsonTokenizer {
 public:
  using Writer = typename Output::Writer;

  /// `name` and `budget` must outlive it.
  JsonTokenizer(const std::string& name, const Budget& budget, const TokenizerSettings& settings, Writer writer = {});
  JsonTokenizer(const JsonTokenizer&) = delete;
  JsonTokenizer& operator=(const JsonTokenizer&) = delete;
  ~JsonTokenizer();

  /// Adds the next `piece` to `output`. An empty piece marks the end. A fault goes there too, and then the tokenizer is
  /// spent.
  void feed(std::string_view piece, Output& output);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace jertl::store
