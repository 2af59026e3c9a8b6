// Turns a file's bytes into text, piece by piece.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace jertl::store {

/// UTF-16 becomes UTF-8, a byte-order mark is dropped, and every line ending becomes "\n". Other bytes pass as they
/// are, for the reader to check.
class TextDecoder {
 public:
  /// Decodes the next `bytes` of the file `name` in place. Empty `bytes` mark the end. Throws InputFault.
  void decode(std::string& bytes, const std::string& name);

 private:
  enum class Encoding : std::uint8_t { undecided, eight_bit, utf16_little, utf16_big };

  void choose_encoding(std::string& bytes, const std::string& name);
  void convert_utf16(std::string& bytes, bool at_end, const std::string& name);
  void unify_line_endings(std::string& text);

  Encoding encoding_ = Encoding::undecided;
  std::string held_;  // the start of a byte-order mark or of a UTF-16 character
  std::size_t utf16_lines_ = 0;
  bool after_return_ = false;
};

}  // namespace jertl::store
