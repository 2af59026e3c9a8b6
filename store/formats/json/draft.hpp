// A stretch of JSON in few bytes, for a reader that makes all of it into values.
//
// Bytes that pass from one core to another cost more than parsing them did. So a draft has only the values, each
// after its parts, and the keys of an object are one number: that of their *layout*, which is told once.
#pragma once

#include <string>
#include <vector>

#include "store/formats/json/stretch.hpp"

namespace jertl::store {

struct Draft : Stretch {
  class Writer;

  /// The top bits of a word that is not a Value. The others are the depth of an array or object.
  enum class Mark : std::uint32_t {
    string = 8,    // then its size; its bytes are the next of `texts`
    number,        // then its LargeNumber::Kind, and its bits in two words
    array,         // then its size
    noted_array,   // the same, with the next of `element_lines`
    object,        // then its layout
    loose_object,  // then a layout and its size. Each member past those of the layout has its key before it
    document,      // the value before it is one, and starts on the next of `document_lines`
  };
  static constexpr std::uint32_t kMarkShift = 28;

  /// Layout 0 has no keys, and each other has one more than an earlier one.
  struct Layout {
    std::uint32_t shorter;
    std::string last_key;
  };

  BigVector<std::uint32_t> words;
  BigVector<char> texts;
  std::vector<Layout> new_layouts;
  BigVector<std::size_t> document_lines;
  std::vector<std::vector<std::size_t>> element_lines;
  std::size_t last_line = 0;

  void clear() {
    words.clear();
    texts.clear();
    new_layouts.clear();
    document_lines.clear();
    element_lines.clear();
    input_bytes = 0;
    fault = nullptr;
  }
};

}  // namespace jertl::store
