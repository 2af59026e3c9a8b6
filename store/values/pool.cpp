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

// A shape's number reads as a small integer, which has no depth.
std::uint32_t Pool::depth_around(std::span<const Value> words) const {
  std::size_t deepest = 0;
  for (const Value word : words) deepest = std::max(deepest, depth(word));
  if (deepest >= std::min(max_depth_, kDeepestValue)) refuse_depth(max_depth_);
  return static_cast<std::uint32_t>(deepest + 1);
}

Value Pool::make(Value::Tag tag, std::string_view content, std::uint32_t hash) {
  NodeTable& nodes = tables_[index_of(tag)];
  std::uint32_t id = nodes.find(content, hash);
  if (id == NodeTable::kAbsent) {
    const bool has_parts = tag == Value::Tag::array || tag == Value::Tag::object;
    const std::span words(reinterpret_cast<const Value*>(content.data()), content.size() / sizeof(Value));
    id = nodes.add(content, hash, has_parts ? depth_around(words) : 0);
  }
  if (pinnings_ != 0) nodes.pin(id);
  return Value::tagged(tag, id);
}

// A value that is looked up alone waits three times: for its slot, its node and its content.
void Pool::make_all(std::span<const Request> requests) {
  constexpr std::size_t kAtOnce = 64;
  std::array<std::uint32_t, kAtOnce> hashes;
  std::array<std::uint32_t, kAtOnce> likely;
  for (std::span<const Request> some; !requests.empty(); requests = requests.subspan(some.size())) {
    some = requests.first(std::min(kAtOnce, requests.size()));
    for (std::size_t at = 0; at < some.size(); ++at)
      table(some[at].tag).prefetch(hashes[at] = NodeTable::hash(some[at].content));
    for (std::size_t at = 0; at < some.size(); ++at) likely[at] = table(some[at].tag).likely_place(hashes[at]);
    for (std::size_t at = 0; at < some.size(); ++at) table(some[at].tag).prefetch_content(likely[at]);
    for (std::size_t at = 0; at < some.size(); ++at) {
      const auto& [tag, content, value] = some[at];
      const std::uint32_t id = pinnings_ == 0 ? table(tag).confirm(likely[at], content) : NodeTable::kAbsent;
      *value = id != NodeTable::kAbsent ? Value::tagged(tag, id) : make(tag, content, hashes[at]);
    }
  }
}

// Level by level, so that the waits within each overlap.
void Pool::prefetch_whole(std::span<const Value> values) const {
  constexpr std::size_t kMostParts = 1024;
  std::array<Value, kMostParts> parts;
  std::size_t count = 0;
  const auto note = [&](std::span<const Value> some) {
    for (const Value part : some.first(std::min(some.size(), kMostParts - count))) {
      parts[count] = part;
      count += part.is_array() || part.is_object() || part.is_string() ? 1 : 0;
    }
  };
  note(values);
  for (std::size_t done = 0; done < count;) {
    const auto level = std::span(parts).subspan(done, count - done);
    done = count;
    for (const Value part : level) table(tag_of(part)).prefetch_node(part.id());
    for (const Value part : level) prefetch(node(part).data);
    for (const Value part : level) {
      if (!part.is_string()) note(elements(part));
    }
  }
}

Value Pool::wide_integer(Wide number) {
  return make(Value::Tag::scalar, bytes_of_number(number), NodeTable::hash(bytes_of_number(number)));
}

Value Pool::floating(double number) {
  if (number == 0 && mode_ == Mode::interning) number = 0;  // drops the sign of -0.0
  return make(Value::Tag::scalar, bytes_of_number(number), NodeTable::hash(bytes_of_number(number)));
}

Value Pool::find_string(std::string_view text) const {
  const std::uint32_t id = table(Value::Tag::string).find(text, NodeTable::hash(text));
  return id == NodeTable::kAbsent ? Value::none() : Value::tagged(Value::Tag::string, id);
}

Value Pool::make_compound(Value::Tag tag, std::span<const Value> words) {
  return make(tag, bytes_of(words), mode_ == Mode::interning ? NodeTable::hash(bytes_of(words)) : 0);
}

Value Pool::array(std::span<const Value> elements) { return make_compound(Value::Tag::array, elements); }

Value Pool::object(Shape shape, std::span<const Value> values) {
  if (words_.size() <= values.size()) words_.resize(values.size() + 1);
  words_[0] = Value::from_word(static_cast<std::uint32_t>(shape));
  std::copy(values.begin(), values.end(), words_.begin() + 1);
  return make_compound(Value::Tag::object, {words_.data(), values.size() + 1});
}

Value Pool::object(std::span<const Value> keys, std::span<const Value> values) {
  const Shape guess = recent_shape(keys);
  return has_keys(guess, keys) ? object(guess, values) : object_of_unordered(keys, values);
}

}  // namespace jertl::store
