// A JSON value in one word. Small integers, booleans and null live in the word; all else is a number in a Pool.
#pragma once

#include <cstddef>
#include <cstdint>

namespace jertl::store {

enum class Type : std::uint8_t { null, boolean, integer, floating, string, array, object };

class Value {
 public:
  /// The top three bits of a word that is not a small integer.
  enum class Tag : std::uint32_t { string = 4, array = 5, object = 6, scalar = 7 };

  static constexpr std::int64_t kSmallLimit = std::int64_t{1} << 30;
  static constexpr std::uint32_t kIdBits = 29;
  static constexpr std::uint32_t kIdMask = (1U << kIdBits) - 1;
  /// Scalar ids from here on are none, null, false and true; those below are floats and wide integers.
  static constexpr std::uint32_t kFirstConstant = kIdMask - 3;

  /// No value at all: an absent key, an unbound slot, a failed evaluation.
  constexpr Value() = default;
  static constexpr Value none() { return {}; }
  static constexpr Value null() { return Value(kNone - 3); }
  static constexpr Value boolean(bool truth) { return Value(truth ? kNone - 1 : kNone - 2); }
  static constexpr bool fits_small(std::int64_t number) { return number >= -kSmallLimit && number < kSmallLimit; }
  static constexpr Value small(std::int64_t number) { return Value(static_cast<std::uint32_t>(number + kSmallLimit)); }
  static constexpr Value tagged(Tag tag, std::uint32_t id) {
    return Value(static_cast<std::uint32_t>(tag) << kIdBits | id);
  }
  static constexpr Value from_word(std::uint32_t word) { return Value(word); }

  constexpr bool is_none() const { return word_ == kNone; }
  constexpr bool is_null() const { return *this == null(); }
  constexpr bool is_small() const { return word_ >> 31 == 0; }
  constexpr bool is_string() const { return has(Tag::string); }
  constexpr bool is_array() const { return has(Tag::array); }
  constexpr bool is_object() const { return has(Tag::object); }
  /// A float, or an integer too wide for the word.
  constexpr bool is_boxed_number() const { return has(Tag::scalar) && id() < kFirstConstant; }
  constexpr bool is_number() const { return is_small() || is_boxed_number(); }

  constexpr std::int64_t small() const { return static_cast<std::int64_t>(word_) - kSmallLimit; }
  constexpr std::uint32_t id() const { return word_ & kIdMask; }
  constexpr std::uint32_t word() const { return word_; }

  /// "The same value" in an interning pool; see Pool::same.
  friend constexpr bool operator==(Value, Value) = default;

 private:
  static constexpr std::uint32_t kNone = 0xFFFFFFFF;

  constexpr explicit Value(std::uint32_t word) : word_(word) {}
  constexpr bool has(Tag tag) const { return word_ >> kIdBits == static_cast<std::uint32_t>(tag); }

  std::uint32_t word_ = kNone;
};

/// Folds one word into a running hash. For tables in memory only: words differ from process to process.
constexpr std::uint64_t mix(std::uint64_t hash, Value value) {
  hash = (hash ^ value.word()) * 0x9E3779B97F4A7C15ULL;
  return hash ^ (hash >> 32);
}

struct ValueHash {
  std::size_t operator()(Value value) const { return mix(0, value); }
};

}  // namespace jertl::store
