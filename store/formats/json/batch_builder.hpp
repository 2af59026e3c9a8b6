// Makes the values of a whole tape at once, so that the waits for the pool's memory overlap.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "store/formats/json/json_documents.hpp"
#include "store/formats/json/short_texts.hpp"

namespace jertl::store {

/// The pool must free nothing while this lives.
class BatchBuilder {
 public:
  /// `element_lines` is filled unless it is null. All three must outlive the builder.
  BatchBuilder(Pool& pool, const KeepDocument& keep, ElementLines* element_lines)
      : pool_(pool), keep_(keep), element_lines_(element_lines) {}

  /// Passes on each document that ends on `tape`. Throws LimitPassed.
  void build(const Tape& tape);
  /// The line of the last token taken.
  std::size_t line() const { return line_; }

 private:
  /// The place of a value in `cells_`, where it stands once it is made.
  using Cell = std::uint32_t;

  struct PutOffScalar {
    const Token* token;
    Cell cell;
  };
  /// Its words, which lie in `words_`, name the cells of its parts until it is made.
  struct PutOffCompound {
    Value::Tag tag;
    std::uint32_t first_word;
    std::uint32_t words;
    Cell cell;
  };
  struct Document {
    Cell cell;
    std::size_t line;
  };
  /// A list of distinct keys as it was written, and where each stands in its shape.
  struct Layout {
    std::vector<Value> keys;
    std::vector<std::uint32_t> positions;
    Shape shape{};
  };

  Cell new_cell(Value value);
  Cell put_off_scalar(const Token& token);
  Cell put_off_compound(Value::Tag tag, std::size_t words);
  void note_start(const Token& token);
  Cell close_array(std::size_t size);
  Cell close_object(std::size_t size);
  Cell close_with_new_layout(std::span<const Value> keys, Layout& layout);
  std::span<const Value> pop_made_parts(std::size_t count);

  void make_all();
  void make_scalars(std::span<const PutOffScalar> scalars);
  void make_compounds(std::span<const PutOffCompound> compounds);

  Pool& pool_;
  const KeepDocument& keep_;
  const Tape* tape_ = nullptr;
  std::size_t depth_ = 0;
  std::size_t line_ = 0;
  std::size_t document_line_ = 0;

  BigVector<Value> cells_;
  BigVector<Value> keys_;    // of the open objects
  BigVector<Cell> parts_;    // of the open arrays and objects
  std::size_t settled_ = 0;  // so many of `parts_` are made, and are the first cells

  BigVector<PutOffScalar> scalars_;
  std::vector<BigVector<PutOffCompound>> compounds_;  // by depth
  std::size_t depths_in_use_ = 0;
  BigVector<Value> words_;
  BigVector<Document> documents_;

  ShortTexts keys_seen_;
  ShortTexts strings_seen_;
  std::array<Layout, 64> layouts_;  // by a hash of the keys

  ElementLines* element_lines_;    // null after the first document
  std::size_t element_depth_ = 0;  // of the values whose lines are noted; 0 when none are
  std::vector<std::size_t> lines_;
};

}  // namespace jertl::store
