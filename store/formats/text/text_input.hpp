// The one way in for text: files, pipes and standard input, in the encodings that people save.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/formats/archive/inflater.hpp"
#include "store/formats/text/text_decoder.hpp"

namespace jertl::store {

/// Decoded text, delivered as it arrives. What starts as gzip does is unpacked, whatever its name. Every call throws
/// InputFault when the input cannot be read.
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
  /// The same for a file that is not text: unpacked, but not decoded. Use one of the two throughout.
  std::string_view read_bytes(const Budget& budget);
  /// `listener` is called before each read that may wait: the moment to flush output.
  void before_waiting(std::function<void()> listener) { listener_ = std::move(listener); }

 private:
  void fetch(std::string& bytes, const Budget& budget);
  std::size_t read_descriptor(std::string& room, const Budget& budget);
  std::size_t read_stream(std::string& room);

  std::string name_;
  int descriptor_ = -1;
  bool owns_descriptor_ = false;
  std::istream* stream_ = nullptr;
  std::size_t size_hint_ = 0;
  bool started_ = false;
  bool ended_ = false;
  std::string piece_;
  std::optional<Inflater> inflater_;
  std::string packed_;
  std::string_view unused_;  // the end of `packed_`
  TextDecoder decoder_;
  std::function<void()> listener_;
};

/// What read_text() does with bytes that are not UTF-8.
enum class NotUtf8 { refuse, windows_1252, keep };

/// All the text of the file at `path`, or of standard input for "-". Throws InputFault, also for a text that does not
/// fit in the budget's memory.
std::string read_text(const std::string& path, NotUtf8 not_utf8 = NotUtf8::refuse, const Budget& budget = Budget());
std::string read_text(TextInput& input, NotUtf8 not_utf8, const Budget& budget);
/// All the bytes of a file that is not text. Throws as read_text() does.
std::string read_bytes(TextInput& input, const Budget& budget);

}  // namespace jertl::store
