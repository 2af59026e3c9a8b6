// Making strings, numbers, arrays and objects.
#include "store/values/pool.hpp"

#include <string>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

template <class Number>
std::string_view bytes_of_number(const Number& number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

}  // namespace

void refuse_depth(std::size_t max_depth) {
  if (max_depth >= kDeepestValue) {
    throw LimitPassed("a value is nested more than " + std::to_string(kDeepestValue) +
                      " deep, which is the most that any --max-depth allows");
  }
  throw LimitPassed("a value is nested more than " + std::to_string(max_depth) + " deep; --max-depth raises the limit");
}

Pool::Pool(Mode mode)
    : tables_{NodeTable(), NodeTable(mode == Mode::interning), NodeTable(mode == Mode::interning), NodeTable(),
              NodeTable(true, kSections)},
      mode_(mode) {}

Value Pool::intern(Value::Tag tag, std::string_view content, std::uint32_t hash) {
  NodeTable& nodes = tables_[index_of(tag)];
  std::uint32_t id = nodes.find(content, hash);
  if (id == NodeTable::kAbsent) id = nodes.add(content, hash);
  if (pinnings_ != 0) nodes.pin(id);
  return Value::tagged(tag, id);
}

void Pool::prefetch(std::span<const Lookup> lookups) const {
  for (const auto [tag, hash] : lookups) table(tag).prefetch(hash);
  std::array<const Node*, 64> found;
  std::size_t count = 0;
  for (const auto [tag, hash] : lookups.first(std::min(lookups.size(), found.size()))) {
    found[count] = table(tag).candidate(hash);
    if (found[count] != nullptr) __builtin_prefetch(found[count++]);
  }
  for (const Node* node : std::span(found).first(count)) __builtin_prefetch(node->data);
}

std::uint32_t Pool::hash_number(double number) { return NodeTable::hash(bytes_of_number(number)); }
std::uint32_t Pool::hash_number(Wide number) { return NodeTable::hash(bytes_of_number(number)); }

Value Pool::wide_integer(Wide number) {
  return intern(Value::Tag::scalar, bytes_of_number(number), hash_number(number));
}

Value Pool::floating(double number) {
  if (number == 0 && mode_ == Mode::interning) number = 0;  // drops the sign of -0.0
  return intern(Value::Tag::scalar, bytes_of_number(number), hash_number(number));
}

Value Pool::string(std::string_view text, std::uint32_t hash) { return intern(Value::Tag::string, text, hash); }

Value Pool::find_string(std::string_view text) const {
  const std::uint32_t id = table(Value::Tag::string).find(text, NodeTable::hash(text));
  return id == NodeTable::kAbsent ? Value::none() : Value::tagged(Value::Tag::string, id);
}

Value Pool::compound(Value::Tag tag, std::span<const Value> words, std::uint32_t hash) {
  NodeTable& nodes = tables_[index_of(tag)];
  std::uint32_t id = nodes.find(bytes_of(words), hash);
  if (id == NodeTable::kAbsent) {
    // A shape's number reads as a small integer, which has no depth.
    std::size_t deepest = 0;
    for (const Value word : words) deepest = std::max(deepest, depth(word));
    if (deepest >= std::min(max_depth_, kDeepestValue)) refuse_depth(max_depth_);
    id = nodes.add(bytes_of(words), hash, static_cast<std::uint32_t>(deepest + 1));
  }
  if (pinnings_ != 0) nodes.pin(id);
  return Value::tagged(tag, id);
}

Value Pool::array(std::span<const Value> elements) {
  return compound(Value::Tag::array, elements, mode_ == Mode::interning ? hash_words(elements) : 0);
}

Value Pool::object(Shape shape, std::span<const Value> values) {
  if (words_.size() <= values.size()) words_.resize(values.size() + 1);
  words_[0] = Value::from_word(static_cast<std::uint32_t>(shape));
  std::copy(values.begin(), values.end(), words_.begin() + 1);
  const std::span<const Value> words(words_.data(), values.size() + 1);
  return compound(Value::Tag::object, words, mode_ == Mode::interning ? hash_words(words) : 0);
}

Value Pool::object(std::span<const Value> keys, std::span<const Value> values) {
  const Shape guess = recent_shape(keys);
  return has_keys(guess, keys) ? object(guess, values) : object_of_unordered(keys, values);
}

}  // namespace jertl::store
