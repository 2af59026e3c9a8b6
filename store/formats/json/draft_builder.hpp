// Makes the values of a whole draft at once, so that the waits for the pool's memory overlap.
#pragma once

#include <vector>

#include "store/formats/json/draft.hpp"
#include "store/formats/json/json_documents.hpp"

namespace jertl::store {

/// The pool must free nothing while this lives.
class DraftBuilder {
 public:
  /// `element_lines` may be null unless the drafts note some. All three must outlive the builder.
  DraftBuilder(Pool& pool, const KeepDocument& keep, ElementLines* element_lines)
      : pool_(pool), keep_(keep), element_lines_(element_lines) {}

  /// Passes on each document that ends in `draft`. Throws LimitPassed.
  void build(const Draft& draft);

 private:
  /// The place of a value in `cells_`, where it stands once it is made.
  using Cell = std::uint32_t;

  /// Its words, which lie in `words_`, name the cells of its parts until it is made.
  struct PutOffCompound {
    Value::Tag tag;
    std::uint32_t first_word;
    std::uint32_t words;
    Cell cell;
  };
  struct Layout {
    std::uint32_t shorter = 0;
    std::uint32_t size = 0;
    Value last_key;
    /// Where each key stands in `shape`. Empty until an object has had them, and for good if one is there twice.
    std::vector<std::uint32_t> positions;
    Shape shape{};
  };

  Cell new_cell(Value value);
  Cell put_off_string(std::size_t size);
  Cell put_off_compound(Value::Tag tag, std::size_t words, std::size_t depth);
  Cell close_array(std::size_t size, std::size_t depth);
  Cell close_noted_array(std::size_t size);
  Cell close_object(Layout& layout, std::size_t depth);
  Cell close_at_once(Layout& layout, std::size_t size);
  std::span<const Cell> pop_parts(std::size_t count);
  std::span<const Value> pop_made_parts(std::size_t count);

  void make_all();
  void make_compounds(std::span<const PutOffCompound> compounds);

  Pool& pool_;
  const KeepDocument& keep_;
  ElementLines* element_lines_;

  // What is left of the draft in hand.
  const char* texts_ = nullptr;
  const std::size_t* document_lines_ = nullptr;
  const std::vector<std::size_t>* noted_lines_ = nullptr;

  BigVector<Value> cells_;   // has room for a whole draft, so requests may point into it
  BigVector<Cell> parts_;    // of the open arrays and objects
  std::size_t settled_ = 0;  // so many of `parts_` are made, and are the first cells

  BigVector<Pool::Request> requests_;                 // the strings that are put off
  std::vector<BigVector<PutOffCompound>> compounds_;  // by depth
  std::size_t depths_in_use_ = 0;
  BigVector<Value> words_;
  BigVector<Cell> documents_;

  std::vector<Layout> layouts_{1};
};

}  // namespace jertl::store
