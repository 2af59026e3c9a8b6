// The handler that Boost.JSON's parser calls: it joins what comes in parts, and tells a writer of each token.
#pragma once

#include <bit>
#include <boost/json/error.hpp>
#include <boost/json/string_view.hpp>
#include <limits>
#include <string>

#include "store/base/budget.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/formats/json/stretch.hpp"

namespace jertl::store {

template <class Writer>
class Recorder {
 public:
  using Text = boost::json::string_view;
  using Code = boost::system::error_code;

  // NOLINTBEGIN(readability-identifier-naming): the parser looks for these names.
  static constexpr std::size_t max_array_size = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::size_t max_object_size = max_array_size;
  static constexpr std::size_t max_string_size = max_array_size;
  static constexpr std::size_t max_key_size = max_array_size;
  // NOLINTEND(readability-identifier-naming)

  Recorder(const Budget& budget, BigIntegers big_integers, Writer writer)
      : budget_(budget), big_integers_(big_integers), writer_(std::move(writer)) {}

  Writer& writer() { return writer_; }
  bool is_after_key() const { return is_after_key_; }
  /// The bracket that opened the innermost array or object, or a zero at the top.
  char innermost() const { return open_.empty() ? '\0' : open_.back(); }
  /// Whether the last piece of input ended in the middle of a string.
  bool inside_string() const { return !parts_.empty() && !parts_are_number_; }
  /// The number that was out of range, if one was.
  const std::string& refused_number() const { return refused_number_; }

  static bool on_document_begin(Code&) { return true; }
  static bool on_document_end(Code&) { return true; }
  static bool on_comment_part(Text, Code&) { return true; }
  static bool on_comment(Text, Code&) { return true; }

  bool on_array_begin(Code&) { return open('['); }
  bool on_object_begin(Code&) { return open('{'); }
  bool on_array_end(std::size_t size, Code&) { return close(false, size); }
  bool on_object_end(std::size_t size, Code&) { return close(true, size); }

  bool on_key_part(Text part, std::size_t, Code&) { return hold(part, false); }
  bool on_string_part(Text part, std::size_t, Code&) { return hold(part, false); }
  bool on_number_part(Text part, Code&) { return hold(part, true); }
  [[gnu::always_inline]] bool on_key(Text last, std::size_t, Code&) {
    writer_.key(reserved(whole(last)));
    is_after_key_ = true;
    parts_.clear();
    return true;
  }
  [[gnu::always_inline]] bool on_string(Text last, std::size_t, Code&) { return string(whole(last)); }

  bool on_null(Code&) { return word(Value::null()); }
  bool on_bool(bool truth, Code&) { return word(Value::boolean(truth)); }
  bool on_uint64(std::uint64_t number, Text, Code&) { return large({LargeNumber::Kind::positive, number}); }
  [[gnu::always_inline]] bool on_int64(std::int64_t number, Text, Code&) {
    if (Value::fits_small(number)) return word(Value::small(number));
    using enum LargeNumber::Kind;
    return large({number < 0 ? negative : positive, static_cast<std::uint64_t>(number)});
  }
  /// The parser's own double is not correctly rounded, and stands in for integers that are out of range.
  bool on_double(double, Text last, Code& code) {
    const std::string_view digits = whole(last);
    const std::optional<double> number = is_float_text(digits) ? read_float(digits) : std::nullopt;
    if (!number) {
      if (big_integers_ == BigIntegers::text && !is_float_text(digits)) return string(digits);
      refused_number_ = digits;
      code = boost::json::error::exponent_overflow;
      return false;
    }
    return large({LargeNumber::Kind::floating, std::bit_cast<std::uint64_t>(*number)});
  }

 private:
  bool end_token() {
    is_after_key_ = false;
    parts_.clear();
    return true;
  }
  [[gnu::always_inline]] bool word(Value value) {
    writer_.word(value, open_.size());
    return end_token();
  }
  bool large(LargeNumber number) {
    writer_.number(number, open_.size());
    return end_token();
  }
  [[gnu::always_inline]] bool string(std::string_view text) {
    writer_.string(reserved(text), open_.size());
    return end_token();
  }
  [[gnu::always_inline]] bool open(char bracket) {
    writer_.open(bracket == '{', open_.size());
    open_.push_back(bracket);
    return end_token();
  }
  [[gnu::always_inline]] bool close(bool is_object, std::size_t size) {
    open_.pop_back();
    writer_.close(is_object, size, open_.size());
    return end_token();
  }
  std::string_view reserved(std::string_view text) const {
    budget_.reserve(2 * text.size());  // one copy for the writer and one for the pool
    return text;
  }
  [[gnu::noinline]] bool hold(std::string_view part, bool is_number) {
    if (parts_.size() + part.size() > parts_.capacity()) budget_.reserve(2 * parts_.capacity());
    parts_.append(part);
    parts_are_number_ = is_number;
    return true;
  }
  std::string_view whole(std::string_view last) {
    if (parts_.empty()) return last;
    hold(last, parts_are_number_);
    return {parts_.data(), parts_.size()};
  }

  const Budget& budget_;
  BigIntegers big_integers_;
  Writer writer_;
  BigVector<char> open_;
  bool is_after_key_ = false;
  BigVector<char> parts_;  // of a string or number that comes in several
  bool parts_are_number_ = false;
  std::string refused_number_;
};

}  // namespace jertl::store
