// Writes drafts, and numbers the layouts of their objects.
#pragma once

#include <utility>

#include "store/formats/json/draft.hpp"

namespace jertl::store {

/// What a Recorder calls, as it does a Tape::Writer.
class Draft::Writer {
 public:
  Writer() = default;
  /// With `notes_elements`, it notes the line of each element of the first document if that is an array, or of its
  /// arrays if it is an object.
  explicit Writer(bool notes_elements) : notes_elements_(notes_elements) {}

  void write_on(Draft& draft) { draft_ = &draft; }
  void begin_line(std::size_t line) { line_ = line; }
  void end_line() { draft_->last_line = line_; }
  /// A fault is about to follow, and then nothing of the input is kept.
  static void take_back_scalar() {}

  [[gnu::always_inline]] void open(bool is_object, std::size_t depth) {
    if (depth <= element_depth_) note_start(depth, is_object);
    if (is_object) outer_objects_.push_back(std::exchange(object_, {}));
  }

  [[gnu::always_inline]] void close(bool is_object, std::size_t size, std::size_t depth) {
    if (is_object) {
      add(object_.is_loose ? Mark::loose_object : Mark::object, depth, object_.layout);
      if (object_.is_loose) draft_->words.push_back(static_cast<std::uint32_t>(size));
      object_ = outer_objects_.pop(1).front();
    } else {
      const bool is_noted = depth + 1 == element_depth_;
      add(is_noted ? Mark::noted_array : Mark::array, depth, size);
      if (is_noted) draft_->element_lines.push_back(std::exchange(element_lines_, {}));
    }
    if (depth == 0) end_document();
  }

  [[gnu::always_inline]] void key(std::string_view text) {
    const bool is_packed = text.size() <= kPackedText;
    const std::uint64_t bits = is_packed ? pack_text(text) : ends_of(text);
    const std::uint32_t guess = next_guess();
    const Known& known = known_[guess];
    if (known.bits == bits && known.size == text.size() && guess != 0 && !object_.is_loose &&
        (is_packed || keys_[guess] == text)) {
      object_.layout = guess;
    } else {
      add_unforeseen_key(text, bits);
    }
  }

  [[gnu::always_inline]] void string(std::string_view text, std::size_t depth) {
    add_string(text);
    end_scalar(depth);
  }
  [[gnu::always_inline]] void word(Value value, std::size_t depth) {
    draft_->words.push_back(value.word());
    end_scalar(depth);
  }
  void number(LargeNumber number, std::size_t depth) {
    add(Mark::number, 0, static_cast<std::size_t>(number.kind));
    std::memcpy(draft_->words.extend(2), &number.bits, sizeof number.bits);
    end_scalar(depth);
  }

 private:
  struct Known {
    std::uint64_t bits = 0;  // of its last key
    std::uint32_t size = 0;
    std::uint32_t shorter = 0;
    std::uint32_t keys = 0;
    std::uint32_t last_longer = 0;
    std::uint32_t last_inner = 0;  // that an object in the value of its last key began with
  };
  struct OpenObject {
    std::uint32_t layout = 0;
    bool is_loose = false;
  };

  /// Objects of one layout mostly come again and again, so the key that was next the last time is tried first.
  std::uint32_t& next_guess() {
    return object_.layout != 0 ? known_[object_.layout].last_longer : known_[outer_objects_.back().layout].last_inner;
  }
  static std::uint64_t ends_of(std::string_view long_text) {
    return pack_text(long_text.substr(0, kPackedText)) * 3 +
           pack_text(long_text.substr(long_text.size() - kPackedText));
  }

  [[gnu::always_inline]] void add(Mark mark, std::size_t depth, std::size_t operand) {
    std::uint32_t* const words = draft_->words.extend(2);
    words[0] = static_cast<std::uint32_t>(mark) << kMarkShift | static_cast<std::uint32_t>(depth);
    words[1] = static_cast<std::uint32_t>(operand);
  }
  [[gnu::always_inline]] void add_string(std::string_view text) {
    add(Mark::string, 0, text.size());
    if (text.size() > kPackedText) return draft_->texts.append(text);
    const std::uint64_t bits = pack_text(text);
    std::memcpy(draft_->texts.extend(kPackedText), &bits, kPackedText);
    draft_->texts.pop(kPackedText - text.size());
  }
  [[gnu::always_inline]] void end_scalar(std::size_t depth) {
    if (depth > element_depth_) return;
    note_start(depth, false);
    if (depth == 0) end_document();
  }

  void note_start(std::size_t depth, bool is_object);
  void end_document();
  void add_unforeseen_key(std::string_view text, std::uint64_t bits);

  Draft* draft_ = nullptr;
  std::size_t line_ = 0;
  std::size_t document_line_ = 0;
  OpenObject object_;
  BigVector<OpenObject> outer_objects_;

  std::vector<Known> known_{1};  // by layout
  std::vector<std::string> keys_{1};
  std::vector<std::uint16_t> layouts_;  // by a hash of `shorter` and `bits`, with linear probing

  bool notes_elements_ = false;
  std::size_t element_depth_ = 0;  // of the values whose lines are noted; 0 when none are
  std::vector<std::size_t> element_lines_;
};

}  // namespace jertl::store
