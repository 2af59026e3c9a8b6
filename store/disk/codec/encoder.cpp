// Writes values in the encoding that docs/store-format.md describes.
#include "store/disk/codec/encoder.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "store/disk/codec/tags.hpp"

namespace jertl::store::disk {
namespace {

void write_simple(Simple simple, ByteWriter& out) { write_tag(Sort::simple, static_cast<std::uint64_t>(simple), out); }

template <class Integer>
void write_integer(Integer number, ByteWriter& out) {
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

void write_rare_scalar(const Pool& pool, Value value, bool normal, ByteWriter& out) {
  if (pool.is_float(value)) return write_float(pool.as_double(value), normal, out);
  if (value.is_number()) return write_integer(pool.as_integer(value), out);
  write_simple(value.is_null() ? Simple::null : value == Value::boolean(true) ? Simple::yes : Simple::no, out);
}

}  // namespace

Encoder::Target Encoder::target_for(ByteWriter& out, ByteWriter* key_orders, bool normal) {
  constexpr std::size_t kWorthChecking = std::size_t{1} << 20;
  if (std::exchange(generation_, pool_.generation()) != pool_.generation()) {
    spellings_.clear();
    recent_ = {};
    digests_.clear();
    normal_hashes_.clear();
  }
  return {out, key_orders, normal, 2 * out.size() + kWorthChecking};
}

inline void Encoder::write_any(Value value, Target& target) {
  makes_chunks_ && !target.normal ? write_or_name(value, target) : write_in_place(value, target);
}

inline void Encoder::write_in_place(Value value, Target& target) {
  if (value.is_small()) {
    write_integer(value.small(), target.out);
  } else if (value.is_string()) {
    const std::string_view text = pool_.text(value);
    write_tag(Sort::string, text.size(), target.out);
    target.out.raw(text);
  } else if (value.is_array() || value.is_object()) {
    write_compound(value, target);
  } else {
    write_rare_scalar(pool_, value, target.normal, target.out);
  }
  if (target.out.size() > target.next_check) [[unlikely]] {
    check_size(target);
  }
}

void Encoder::write_or_name(Value value, Target& target) {
  auto known = digests_.find(value.word());
  if (known == digests_.end()) {
    const std::size_t start = target.out.size();
    const std::size_t orders_start = target.key_orders->size();
    const std::size_t named_start = named_.size();
    write_in_place(value, target);
    const Chunk chunk{target.out.bytes().substr(start), target.key_orders->bytes().substr(orders_start)};
    if (chunk.bytes.size() < kLeastChunkBytes) return;
    const Digest digest = digest_of(chunk.bytes);
    if (on_chunk) on_chunk(digest, chunk, std::span(named_).subspan(named_start));
    known = digests_.emplace(value.word(), digest).first;
    target.out.cut_to(start);
    target.key_orders->cut_to(orders_start);
    named_.resize(named_start);
  }
  write_tag(Sort::chunk, 0, target.out);
  for (const std::uint64_t word : known->second) target.out.word(word);
  named_.push_back(known->second);
}

void Encoder::write(Value value, ByteWriter& out, ByteWriter* key_orders) {
  if (makes_chunks_) {
    named_.clear();
    unwanted_orders_.clear();
    if (key_orders == nullptr) key_orders = &unwanted_orders_;
  }
  Target target = target_for(out, key_orders, false);
  write_any(value, target);
}

std::uint64_t Encoder::normal_hash(Value value) {
  constexpr std::size_t kWorthRemembering = 512;
  scratch_.clear();
  Target target = target_for(scratch_, nullptr, true);
  if (const auto known = normal_hashes_.find(value.word()); known != normal_hashes_.end()) return known->second;
  write_any(value, target);
  const std::uint64_t hash = stable_hash(scratch_.bytes());
  if (scratch_.size() >= kWorthRemembering) normal_hashes_.emplace(value.word(), hash);
  return hash;
}

void Encoder::write_compound(Value value, Target& target) {
  if (value.is_object()) return write_object(value, target);
  const auto elements = pool_.elements(value);
  write_tag(Sort::array, elements.size(), target.out);
  for (const Value element : elements) write_any(element, target);
}

void Encoder::write_object(Value object, Target& target) {
  const Spelling& spelling = spelling_of(pool_.shape_of(object));
  if (spelling.known < known_.size() && !target.normal) {
    write_tag(Sort::known_object, spelling.known, target.out);
  } else {
    target.out.raw(spelling.code.keys);
    if (target.key_orders != nullptr) target.key_orders->raw(spelling.code.order);
  }
  const auto values = pool_.elements(object);
  for (const std::uint32_t position : pool_.sorted_positions(spelling.shape)) write_any(values[position], target);
}

void Encoder::check_size(Target& target) const {
  constexpr std::size_t kLargestValue = std::size_t{1} << 30;
  const std::size_t size = target.out.size();
  if (size > kLargestValue)
    throw LimitPassed("a fact would take more than 1 GB, which is the most that a store allows");
  budget_.check();
  budget_.reserve(size);
  target.next_check = std::min(2 * size, kLargestValue);
}

const Encoder::Spelling& Encoder::spelling_of(Shape shape) {
  const Spelling*& recent = recent_[static_cast<std::size_t>(shape) % recent_.size()];
  if (recent != nullptr && recent->shape == shape) return *recent;
  auto found = spellings_.find(shape);
  if (found == spellings_.end()) {
    ShapeCode code = code_of(pool_, shape);
    const auto known = std::ranges::find(known_, code.keys, &ShapeCode::keys) - known_.begin();
    found = spellings_.emplace(shape, Spelling{shape, std::move(code), static_cast<std::size_t>(known)}).first;
  }
  return *(recent = &found->second);
}

}  // namespace jertl::store::disk
