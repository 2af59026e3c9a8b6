// The one way in for text: files, pipes and standard input, in the encodings that people save.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "store/watch.hpp"

namespace jertl::store {

/// Turns bytes into text, piece by piece: UTF-16 becomes UTF-8, a byte-order mark is dropped, and every line ending
/// becomes "\n". Other bytes pass as they are, for the reader to check.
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

/// Decoded text, delivered as it arrives. Every call throws InputFault when the input cannot be read.
class TextInput {
 public:
  /// The file at `path`, or standard input for "-".
  explicit TextInput(const std::string& path);
  /// `stream` must outlive this.
  TextInput(std::istream& stream, std::string name);
  TextInput(const TextInput&) = delete;
  TextInput& operator=(const TextInput&) = delete;
  ~TextInput();

  /// For messages.
  const std::string& name() const { return name_; }
  /// The size in bytes of a regular file, else 0.
  std::size_t size_hint() const { return size_hint_; }

  /// The next piece, which lasts until the next call; empty at the end. It waits only while nothing has arrived, and
  /// checks `watch` while it waits on a pipe.
  std::string_view read(const Watch& watch);
  /// `listener` is called before each read that may wait: the moment to flush output.
  void before_waiting(std::function<void()> listener) { listener_ = std::move(listener); }

 private:
  std::size_t read_descriptor(const Watch& watch);
  std::size_t read_stream();

  std::string name_;
  int descriptor_ = -1;
  bool owns_descriptor_ = false;
  std::istream* stream_ = nullptr;
  std::size_t size_hint_ = 0;
  bool ended_ = false;
  std::string piece_;
  TextDecoder decoder_;
  std::function<void()> listener_;
};

/// What read_text() does with bytes that are not UTF-8.
enum class NotUtf8 { refuse, windows_1252, keep };

/// All the text of the file at `path`, or of standard input for "-". Throws InputFault, also for a text that does not
/// fit in the watch's memory.
std::string read_text(const std::string& path, NotUtf8 not_utf8 = NotUtf8::refuse, const Watch& watch = Watch());
std::string read_text(TextInput& input, NotUtf8 not_utf8, const Watch& watch);

}  // namespace jertl::store
