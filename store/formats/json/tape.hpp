// A stretch of JSON as a list of tokens, for a reader that walks it.
#pragma once

#include "store/formats/json/stretch.hpp"

namespace jertl::store {

struct Token {
  enum class Kind : std::uint8_t {
    line,  // `bits` is the line on which the next tokens stand
    key,
    string,
    word,    // `bits` is a Value that needs no pool
    number,  // `size` is its LargeNumber::Kind
    begin_array,
    begin_object,
    end_array,   // `size` elements
    end_object,  // `size` members
  };

  Kind kind;
  std::uint32_t size;
  /// Of a key or string: its pack_text(), or if it is longer than that allows, its offset in the tape's text.
  std::uint64_t bits;

  bool begins() const { return kind == Kind::begin_array || kind == Kind::begin_object; }
  bool ends() const { return kind == Kind::end_array || kind == Kind::end_object; }

  Value word() const { return Value::from_word(static_cast<std::uint32_t>(bits)); }
  LargeNumber number() const { return {static_cast<LargeNumber::Kind>(size), bits}; }
};

struct Tape : Stretch {
  class Writer;

  BigVector<Token> tokens;
  BigVector<char> long_texts;

  /// `token` is a key or string in `tokens`.
  std::string_view text(const Token& token) const {
    const bool is_packed = token.size <= kPackedText;
    return {is_packed ? reinterpret_cast<const char*>(&token.bits) : long_texts.data() + token.bits, token.size};
  }
  void clear() {
    tokens.clear();
    long_texts.clear();
    input_bytes = 0;
    fault = nullptr;
  }
};

/// What a Recorder calls. A `depth` is the number of brackets that are open around the value.
class Tape::Writer {
 public:
  void write_on(Tape& tape) { tape_ = &tape; }
  void begin_line(std::size_t line) { add(Token::Kind::line, 0, line); }
  void end_line() {
    if (tape_->tokens.back().kind == Token::Kind::line) tape_->tokens.pop_back();
  }
  /// Of the value that was the last on this line, if there was one.
  void take_back_scalar() {
    if (tape_->tokens.back().kind != Token::Kind::line) tape_->tokens.pop_back();
  }

  void open(bool is_object, std::size_t /*depth*/) {
    add(is_object ? Token::Kind::begin_object : Token::Kind::begin_array, 0, 0);
  }
  void close(bool is_object, std::size_t size, std::size_t /*depth*/) {
    add(is_object ? Token::Kind::end_object : Token::Kind::end_array, size, 0);
  }
  void key(std::string_view text) { add_text(Token::Kind::key, text); }
  void string(std::string_view text, std::size_t /*depth*/) { add_text(Token::Kind::string, text); }
  void word(Value value, std::size_t /*depth*/) { add(Token::Kind::word, 0, value.word()); }
  void number(LargeNumber number, std::size_t /*depth*/) {
    add(Token::Kind::number, static_cast<std::size_t>(number.kind), number.bits);
  }

 private:
  void add(Token::Kind kind, std::size_t size, std::uint64_t bits) {
    tape_->tokens.push_back({kind, static_cast<std::uint32_t>(size), bits});
  }
  void add_text(Token::Kind kind, std::string_view text) {
    if (text.size() <= kPackedText) return add(kind, text.size(), pack_text(text));
    add(kind, text.size(), tape_->long_texts.size());
    tape_->long_texts.append(text);
  }

  Tape* tape_ = nullptr;
};

}  // namespace jertl::store
