// Writes values in the encoding that docs/store-format.md describes.
#include "store/disk/codec/encoder.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "store/disk/codec/tags.hpp"

namespace jertl::store::disk {
namespace {

void write_tag(Sort sort, std::uint64_t number, ByteWriter& out) {
  out.byte(static_cast<std::uint8_t>(static_cast<unsigned>(sort) << kNumberBits |
                                     std::min<std::uint64_t>(number, kNumberFollows)));
  if (number >= kNumberFollows) out.varint(number);
}

void write_simple(Simple simple, ByteWriter& out) { write_tag(Sort::simple, static_cast<std::uint64_t>(simple), out); }

void write_integer(Wide number, ByteWriter& out) {
  if (number >= 0) return write_tag(Sort::natural, static_cast<std::uint64_t>(number), out);
  write_tag(Sort::negative, static_cast<std::uint64_t>(-1 - number), out);
}

void write_float(double number, bool normal, ByteWriter& out) {
  if (normal && number == std::floor(number) && number >= -0x1p63 && number < 0x1p64) {
    return write_integer(static_cast<Wide>(number), out);
  }
  write_simple(Simple::floating, out);
  out.word(number == 0 ? 0 : std::bit_cast<std::uint64_t>(number));  // -0.0 is the same value as 0.0
}

}  // namespace

void Encoder::write(Value value, ByteWriter& out, ByteWriter* key_orders) {
  write_any(value, {out, key_orders, false});
}

std::uint64_t Encoder::normal_hash(Value value) {
  scratch_.clear();
  write_any(value, {scratch_, nullptr, true});
  return stable_hash(scratch_.bytes());
}

void Encoder::write_any(Value value, const Target& target) {
  ByteWriter& out = target.out;
  switch (pool_.type(value)) {
    case Type::null: return write_simple(Simple::null, out);
    case Type::boolean: return write_simple(value == Value::boolean(true) ? Simple::yes : Simple::no, out);
    case Type::integer: return write_integer(pool_.as_integer(value), out);
    case Type::floating: return write_float(pool_.as_double(value), target.normal, out);
    case Type::string: {
      const std::string_view text = pool_.text(value);
      write_tag(Sort::string, text.size(), out);
      return out.raw(text);
    }
    case Type::array: {
      const auto elements = pool_.elements(value);
      write_tag(Sort::array, elements.size(), out);
      for (const Value element : elements) write_any(element, target);
      return;
    }
    case Type::object: return write_object(value, target);
  }
}

void Encoder::write_object(Value object, const Target& target) {
  const Shape shape = pool_.shape_of(object);
  const ShapeCode& code = code_of(shape);
  target.out.raw(code.keys);
  if (target.key_orders != nullptr) target.key_orders->raw(code.order);
  const auto values = pool_.elements(object);
  for (const std::uint32_t position : pool_.sorted_positions(shape)) write_any(values[position], target);
}

const Encoder::ShapeCode& Encoder::code_of(Shape shape) {
  if (std::exchange(generation_, pool_.generation()) != pool_.generation()) shapes_.clear();
  if (const auto known = shapes_.find(shape); known != shapes_.end()) return known->second;

  const auto positions = pool_.sorted_positions(shape);
  ByteWriter names;
  ByteWriter order;
  for (const std::uint32_t position : positions) {
    names.counted(pool_.text(pool_.keys(shape)[position]));
    order.varint(position + 1);
  }
  ByteWriter keys;
  write_tag(Sort::object, positions.size(), keys);
  keys.counted(names.bytes());
  const std::string order_code = std::ranges::is_sorted(positions) ? std::string(1, '\0') : std::string(order.bytes());
  return shapes_[shape] = {std::string(keys.bytes()), order_code};
}

}  // namespace jertl::store::disk
