// Reads values with a stack of its own, checking every count, string and number on the way.
#include "store/disk/codec/decoder.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "store/disk/codec/tags.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store::disk {
namespace {

constexpr std::string_view kMalformedValue = "a value is malformed";

}  // namespace

void Decoder::follow_pool() {
  if (std::exchange(generation_, pool_.generation()) == pool_.generation()) return;
  shapes_.clear();
  chunk_values_.clear();
  std::ranges::fill(known_shapes_, std::nullopt);
}

Value Decoder::read(ByteReader& in, ByteReader& key_orders) {
  follow_pool();
  open_.clear();
  values_.clear();
  open_chunks_.clear();
  do {
    open_chunks_.empty() ? read_part(in, key_orders)
                         : read_part(open_chunks_.back().in, open_chunks_.back().key_orders);
    close_finished();
  } while (!open_.empty() || !open_chunks_.empty());
  return values_.back();
}

void Decoder::close_finished() {
  while (true) {
    if (!open_chunks_.empty() && open_chunks_.back().depth == open_.size()) {
      const OpenChunk& chunk = open_chunks_.back();
      if (chunk.end != values_.size()) return;
      require_sound(chunk.in.done(), kMalformedValue);
      chunk_values_.emplace(chunk.digest, values_.back());
      open_chunks_.pop_back();
    }
    if (open_.empty() || open_.back().end != values_.size()) return;
    close();
  }
}

void Decoder::open_chunk(ByteReader& in) {
  const bool is_whole_chunk = !open_chunks_.empty() && open_chunks_.back().depth == open_.size();
  require_sound(chunk_source_ != nullptr && !is_whole_chunk, kMalformedValue);
  const Digest digest{in.word(), in.word()};
  if (const auto known = chunk_values_.find(digest); known != chunk_values_.end()) {
    return values_.push_back(known->second);
  }
  const Chunk chunk = chunk_source_(digest);
  open_chunks_.push_back(
      {digest, ByteReader(chunk.bytes), ByteReader(chunk.key_orders), open_.size(), values_.size() + 1});
}

void Decoder::read_part(ByteReader& in, ByteReader& key_orders) {
  const auto [sort, number] = read_tag(in);
  switch (sort) {
    case Sort::simple: return values_.push_back(read_simple(number, in));
    case Sort::natural: return values_.push_back(pool_.integer(number));
    case Sort::negative:
      require_sound(number <= std::numeric_limits<std::int64_t>::max(), kMalformedValue);
      return values_.push_back(pool_.integer(-1 - static_cast<Wide>(number)));
    case Sort::string: return values_.push_back(string_of(in.raw(number)));
    case Sort::array: return open({.count = number, .is_object = false}, in);
    case Sort::object: {
      const Shape shape = read_shape(number, in.counted(), key_orders);
      return open({.count = number, .is_object = true, .shape = shape}, in);
    }
    case Sort::chunk: return open_chunk(in);
    case Sort::known_object: {
      const Shape shape = known_shape(number);
      return open({.count = pool_.keys(shape).size(), .is_object = true, .shape = shape}, in);
    }
  }
  throw_damaged(kMalformedValue);
}

void Decoder::open(Open container, const ByteReader& in) {
  require_sound(container.count <= in.rest().size(), kMalformedValue);
  if (open_.size() >= pool_.max_depth()) {
    throw LimitPassed(
        "the store holds a value that is nested deeper than --max-depth allows; use the limit that it was added with");
  }
  container.end = values_.size() + container.count;
  open_.push_back(container);
}

void Decoder::close() {
  const Open container = open_.back();
  open_.pop_back();
  const auto parts = std::span<const Value>(values_).last(container.count);
  Value whole;
  if (container.is_object) {
    const auto positions = pool_.sorted_positions(container.shape);
    arranged_.resize(parts.size());
    for (std::size_t rank = 0; rank < parts.size(); ++rank) arranged_[positions[rank]] = parts[rank];
    whole = pool_.object(container.shape, arranged_);
  } else {
    whole = pool_.array(parts);
  }
  values_.resize(values_.size() - container.count);
  values_.push_back(whole);
}

Value Decoder::read_simple(std::uint64_t number, ByteReader& in) {
  require_sound(number <= static_cast<std::uint64_t>(Simple::floating), kMalformedValue);
  const auto simple = static_cast<Simple>(number);
  if (simple == Simple::null) return Value::null();
  if (simple != Simple::floating) return Value::boolean(simple == Simple::yes);
  const auto real = std::bit_cast<double>(in.word());
  require_sound(std::isfinite(real), kMalformedValue);
  return pool_.floating(real);
}

Value Decoder::string_of(Bytes text) {
  require_sound(is_valid_utf8(text), kMalformedValue);
  return pool_.string(text);
}

Shape Decoder::known_shape(std::uint64_t number) {
  require_sound(number < known_.size(), kMalformedValue);
  follow_pool();
  std::optional<Shape>& shape = known_shapes_[number];
  if (shape) return *shape;
  ByteReader keys(known_[number].keys);
  ByteReader order(known_[number].order);
  const std::uint64_t count = read_tag(keys).number;
  return shape.emplace(read_shape(count, keys.counted(), order));
}

Shape Decoder::read_shape(std::uint64_t count, Bytes names, ByteReader& key_orders) {
  require_sound(count <= names.size(), kMalformedValue);
  const std::uint64_t first = key_orders.varint();
  positions_.clear();
  for (std::uint64_t rank = 0; rank < count; ++rank) {
    positions_.push_back(first == 0 ? rank : (rank == 0 ? first : key_orders.varint()) - 1);
  }
  auto known = shapes_.find(names);
  if (known == shapes_.end()) known = shapes_.emplace(names, make_shape(names)).first;
  require_sound(pool_.keys(known->second).size() == count, kMalformedValue);
  return known->second;
}

Shape Decoder::make_shape(Bytes names) {
  std::vector<Value> keys(positions_.size());
  ByteReader in(names);
  Bytes previous;
  for (std::size_t rank = 0; rank < keys.size(); ++rank) {
    const Bytes name = in.counted();
    const std::uint64_t position = positions_[rank];
    require_sound((rank == 0 || previous < name) && position < keys.size() && keys[position].is_none(),
                  kMalformedValue);
    keys[position] = string_of(name);
    previous = name;
  }
  require_sound(in.done(), kMalformedValue);
  return pool_.shape(keys);
}

}  // namespace jertl::store::disk
