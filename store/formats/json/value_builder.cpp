// A stack machine: scalars are pushed, and a closing bracket replaces its parts with the whole.
#include "store/formats/json/value_builder.hpp"

namespace jertl::store {

inline Value ValueBuilder::text_of(const Tape& tape, const Token& token) {
  Value value = texts_.find(token.bits, token.size);
  if (value.is_none()) [[unlikely]] {
    value = pool_.string(tape.text(token));
    texts_.add(tape.text(token), value);
  }
  return value;
}

inline Value ValueBuilder::close(const Token& token) {
  --depth_;
  const std::span<const Value> values = values_.pop(token.size);
  if (token.kind == Token::Kind::end_array) return pool_.array(values);
  return pool_.object(keys_.pop(token.size), values);
}

Value ValueBuilder::build(const Tape& tape, const Token*& next) {
  if (std::exchange(generation_, pool_.generation()) != pool_.generation()) texts_.clear();
  for (const Token* token = next; token != tape.tokens.end(); ++token) {
    Value value;
    switch (token->kind) {
      case Token::Kind::line: line_ = token->bits; continue;
      case Token::Kind::key: keys_.push_back(text_of(tape, *token)); continue;
      case Token::Kind::begin_array:
      case Token::Kind::begin_object:
        if (depth_++ == 0) start_line_ = line_;
        continue;
      case Token::Kind::string: value = text_of(tape, *token); break;
      case Token::Kind::word: value = token->word(); break;
      case Token::Kind::end_array:
      case Token::Kind::end_object: value = close(*token); break;
      case Token::Kind::number: value = token->number().make(pool_); break;
    }
    if (depth_ == 0) {
      if (!token->ends()) start_line_ = line_;
      next = token + 1;
      return value;
    }
    values_.push_back(value);
  }
  next = tape.tokens.end();
  return Value::none();
}

}  // namespace jertl::store
