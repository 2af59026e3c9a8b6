// The one way in for text: files, pipes and standard input, in the encodings that people save.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/formats/text/text_decoder.hpp"

namespace jertl::store {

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
  /// checks `budget` while it waits on a pipe.
  std::string_view read(const Budget& budget);
  /// `listener` is called before each read that may wait: the moment to flush output.
  void before_waiting(std::function<void()> listener) { listener_ = std::move(listener); }

 private:
  std::size_t read_descriptor(const Budget& budget);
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
/// fit in the budget's memory.
std::string read_text(const std::string& path, NotUtf8 not_utf8 = NotUtf8::refuse, const Budget& budget = Budget());
std::string read_text(TextInput& input, NotUtf8 not_utf8, const Budget& budget);

}  // namespace jertl::store
