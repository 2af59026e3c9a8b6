// A stack machine: scalars are pushed, and a closing bracket replaces its parts with the whole.
#include "store/json/value_builder.hpp"

#include <bit>

namespace jertl::store {
namespace {

constexpr std::size_t kFewestShortTexts = 32;
constexpr std::size_t kMostShortTexts = std::size_t{1} << 15;

/// The result lasts until the next push.
std::span<const Value> pop_values(BigVector<Value>& stack, std::size_t count) {
  for (std::size_t popped = 0; popped < count; ++popped) stack.pop_back();
  return {stack.end(), count};
}

}  // namespace

inline ValueBuilder::ShortText& ValueBuilder::short_text(const Token& token) {
  return short_texts_[(token.bits * 0x9E3779B97F4A7C15ULL >> 44) & (short_texts_.size() - 1)];
}

inline Value ValueBuilder::text(const Tape& tape, const Token& token) {
  if (token.size > Token::kInlineText) return pool_.string(tape.text(token));
  const ShortText& known = short_text(token);
  if (known.bits == token.bits && known.size == token.size && !known.value.is_none()) return known.value;
  return learn_text(tape, token);
}

/// The cache grows with its misses, so a small input never pays for a large one.
Value ValueBuilder::learn_text(const Tape& tape, const Token& token) {
  if (++misses_ > 2 * short_texts_.size() && short_texts_.size() < kMostShortTexts) {
    short_texts_.assign(4 * short_texts_.size(), {});
  }
  const Value value = pool_.string(tape.text(token));
  short_text(token) = {token.bits, token.size, value};
  return value;
}

void ValueBuilder::refresh_cache() {
  short_texts_.assign(std::clamp(std::bit_floor(misses_), kFewestShortTexts, kMostShortTexts), {});
  misses_ = 0;
  generation_ = pool_.generation();
}

inline Value ValueBuilder::close(const Token& token) {
  --depth_;
  const std::span<const Value> values = pop_values(values_, token.size);
  if (token.kind == Token::Kind::end_array) return pool_.array(values);
  return pool_.object(pop_values(keys_, token.size), values);
}

Value ValueBuilder::build(const Tape& tape, const Token*& next, std::size_t level) {
  if (short_texts_.empty() || generation_ != pool_.generation()) refresh_cache();
  for (const Token* token = next; token != tape.tokens.end(); ++token) {
    Value value;
    switch (token->kind) {
      case Token::Kind::line: line_ = token->bits; continue;
      case Token::Kind::key: keys_.push_back(text(tape, *token)); continue;
      case Token::Kind::begin_array:
      case Token::Kind::begin_object:
        if (depth_ == 0) document_line_ = line_;
        if (depth_++ == level) start_line_ = line_;
        continue;
      case Token::Kind::string: value = text(tape, *token); break;
      case Token::Kind::word: value = Value::from_word(static_cast<std::uint32_t>(token->bits)); break;
      case Token::Kind::floating: value = pool_.floating(std::bit_cast<double>(token->bits)); break;
      case Token::Kind::negative: value = pool_.integer(static_cast<std::int64_t>(token->bits)); break;
      case Token::Kind::positive: value = pool_.integer(token->bits); break;
      case Token::Kind::end_array:
      case Token::Kind::end_object: value = close(*token); break;
    }
    if (depth_ != 0) values_.push_back(value);
    if (depth_ <= level) {
      if (!token->ends()) start_line_ = line_;
      if (!token->ends() && depth_ == 0) document_line_ = line_;
      next = token + 1;
      return value;
    }
  }
  next = tape.tokens.end();
  return Value::none();
}

}  // namespace jertl::store
