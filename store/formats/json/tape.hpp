// A stretch of JSON as a list of tokens. Making a tape needs no pool, so another thread can do it.
#pragma once

#include <bit>
#include <cstdint>
#include <exception>
#include <string_view>

#include "store/values/pool.hpp"

namespace jertl::store {

struct Token {
  enum class Kind : std::uint8_t {
    line,  // `bits` is the line on which the next tokens stand
    key,
    string,
    word,      // `bits` is a Value that needs no pool
    floating,  // `bits` is the double
    negative,  // `bits` is a std::int64_t
    positive,  // `bits` is a std::uint64_t
    begin_array,
    begin_object,
    end_array,   // `size` elements
    end_object,  // `size` members
  };
  /// A key or string of at most this `size` lies in `bits`, padded with zeros. A longer one lies in the tape's text,
  /// at the offset `bits`.
  static constexpr std::size_t kInlineText = sizeof(std::uint64_t);

  Kind kind;
  std::uint32_t size;
  std::uint64_t bits;

  bool begins() const { return kind == Kind::begin_array || kind == Kind::begin_object; }
  bool ends() const { return kind == Kind::end_array || kind == Kind::end_object; }
  bool starts_value() const { return kind != Kind::line && kind != Kind::key && !ends(); }

  Value word() const { return Value::from_word(static_cast<std::uint32_t>(bits)); }
  double floating() const { return std::bit_cast<double>(bits); }
  Wide integer() const { return kind == Kind::negative ? Wide{static_cast<std::int64_t>(bits)} : Wide{bits}; }
};

/// It may begin and end anywhere in a document. It has a cache line to itself, since two threads use neighbouring
/// tapes.
struct alignas(64) Tape {
  BigVector<Token> tokens;
  BigVector<char> long_texts;
  /// The size of the input that it stands for.
  std::size_t input_bytes = 0;
  /// What stopped the reading after the last token, if anything did.
  std::exception_ptr fault;

  /// `token` is a key or string in `tokens`.
  std::string_view text(const Token& token) const {
    const bool is_inline = token.size <= Token::kInlineText;
    return {is_inline ? reinterpret_cast<const char*>(&token.bits) : long_texts.data() + token.bits, token.size};
  }
  void clear() {
    tokens.clear();
    long_texts.clear();
    input_bytes = 0;
    fault = nullptr;
  }
};

}  // namespace jertl::store
