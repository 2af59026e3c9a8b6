// The handler that Boost.JSON's parser calls: it writes each event on a tape.
#pragma once

#include <bit>
#include <boost/json/error.hpp>
#include <boost/json/string_view.hpp>
#include <cstring>
#include <limits>
#include <string>

#include "store/base/budget.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/formats/json/tape.hpp"

namespace jertl::store {

class TapeRecorder {
 public:
  using Text = boost::json::string_view;
  using Code = boost::system::error_code;

  // NOLINTBEGIN(readability-identifier-naming): the parser looks for these names.
  static constexpr std::size_t max_array_size = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::size_t max_object_size = max_array_size;
  static constexpr std::size_t max_string_size = max_array_size;
  static constexpr std::size_t max_key_size = max_array_size;
  // NOLINTEND(readability-identifier-naming)

  TapeRecorder(const Budget& budget, BigIntegers big_integers) : budget_(budget), big_integers_(big_integers) {}

  void record_on(Tape& tape) { tape_ = &tape; }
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

  bool on_array_begin(Code&) { return open(Token::Kind::begin_array, '['); }
  bool on_object_begin(Code&) { return open(Token::Kind::begin_object, '{'); }
  bool on_array_end(std::size_t size, Code&) { return close(Token::Kind::end_array, size); }
  bool on_object_end(std::size_t size, Code&) { return close(Token::Kind::end_object, size); }

  bool on_key_part(Text part, std::size_t, Code&) { return hold(part, false); }
  bool on_string_part(Text part, std::size_t, Code&) { return hold(part, false); }
  bool on_number_part(Text part, Code&) { return hold(part, true); }
  bool on_key(Text last, std::size_t, Code&) { return text(Token::Kind::key, last); }
  bool on_string(Text last, std::size_t, Code&) { return text(Token::Kind::string, last); }

  bool on_null(Code&) { return word(Value::null()); }
  bool on_bool(bool truth, Code&) { return word(Value::boolean(truth)); }
  bool on_uint64(std::uint64_t number, Text, Code&) {
    parts_.clear();
    return record(Token::Kind::positive, 0, number);
  }
  bool on_int64(std::int64_t number, Text, Code&) {
    parts_.clear();
    if (Value::fits_small(number)) return word(Value::small(number));
    return record(number < 0 ? Token::Kind::negative : Token::Kind::positive, 0, static_cast<std::uint64_t>(number));
  }
  /// The parser's own double is not correctly rounded, and stands in for integers that are out of range.
  bool on_double(double, Text last, Code& code) {
    const std::string_view digits = whole(last);
    const std::optional<double> number = is_float_text(digits) ? read_float(digits) : std::nullopt;
    if (!number) {
      if (big_integers_ == BigIntegers::text && !is_float_text(digits)) return joined_text(Token::Kind::string, digits);
      refused_number_ = digits;
      code = boost::json::error::exponent_overflow;
      return false;
    }
    parts_.clear();
    return record(Token::Kind::floating, 0, std::bit_cast<std::uint64_t>(*number));
  }

 private:
  /// The bytes of a text of at most eight, read without touching what follows it.
  static std::uint64_t pack(std::string_view text) {
    static_assert(std::endian::native == std::endian::little);
    const std::size_t size = text.size();
    if (size >= 4) {
      std::uint32_t first = 0;
      std::uint32_t last = 0;
      std::memcpy(&first, text.data(), 4);
      std::memcpy(&last, text.data() + size - 4, 4);
      return first | std::uint64_t{last} << (8 * (size - 4));
    }
    const auto byte = [&](std::size_t at) { return std::uint64_t{static_cast<unsigned char>(text[at])} << (8 * at); };
    return size == 0 ? 0 : byte(0) | byte(size / 2) | byte(size - 1);
  }

  bool record(Token::Kind kind, std::size_t size, std::uint64_t bits) {
    tape_->tokens.push_back({kind, static_cast<std::uint32_t>(size), bits});
    return true;
  }
  bool word(Value value) { return record(Token::Kind::word, 0, value.word()); }
  bool open(Token::Kind kind, char bracket) {
    open_.push_back(bracket);
    return record(kind, 0, 0);
  }
  bool close(Token::Kind kind, std::size_t size) {
    open_.pop_back();
    return record(kind, size, 0);
  }
  bool text(Token::Kind kind, std::string_view last) {
    if (parts_.empty() && last.size() <= Token::kInlineText) return record(kind, last.size(), pack(last));
    return joined_text(kind, whole(last));
  }
  bool joined_text(Token::Kind kind, std::string_view all) {
    if (all.size() <= Token::kInlineText) {
      record(kind, all.size(), pack(all));
    } else {
      budget_.reserve(2 * all.size());  // one copy for the tape and one for the pool
      record(kind, all.size(), tape_->long_texts.size());
      tape_->long_texts.append(all);
    }
    parts_.clear();
    return true;
  }
  bool hold(std::string_view part, bool is_number) {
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
  Tape* tape_ = nullptr;
  std::string open_;
  BigVector<char> parts_;  // of a string or number that comes in several
  bool parts_are_number_ = false;
  std::string refused_number_;
};

}  // namespace jertl::store
