// Writing and reading the primitives of the format: little-endian words, varints and counted strings.
#pragma once

#include <algorithm>
#include <boost/endian/conversion.hpp>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "store/base/big_vector.hpp"
#include "store/base/copy_bytes.hpp"
#include "store/disk/damage.hpp"

namespace jertl::store::disk {

using Bytes = std::string_view;

inline constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

/// XXH3, which is the same on every machine and in every release.
std::uint64_t stable_hash(Bytes bytes, std::uint64_t seed = 0);

class ByteWriter {
 public:
  void byte(std::uint8_t value) { buffer_.push_back(static_cast<char>(value)); }
  void word(std::uint64_t value) {
    boost::endian::native_to_little_inplace(value);
    std::memcpy(buffer_.extend(kWordBytes), &value, kWordBytes);
  }
  void varint(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) byte(static_cast<std::uint8_t>(value | 0x80));
    byte(static_cast<std::uint8_t>(value));
  }
  [[gnu::always_inline]] void raw(Bytes bytes) { copy_bytes(bytes, buffer_.extend(bytes.size())); }
  void counted(Bytes bytes) {
    varint(bytes.size());
    raw(bytes);
  }

  /// Good until a write that needs more than room(). Moving the writer keeps it good.
  Bytes bytes() const { return {buffer_.data(), buffer_.size()}; }
  std::size_t size() const { return buffer_.size(); }
  std::size_t room() const { return buffer_.capacity() - size(); }
  void reserve(std::size_t size) { buffer_.reserve(size); }
  void clear() { buffer_.clear(); }
  void cut_to(std::size_t size) { buffer_.resize(size); }
  void drop_front(std::size_t count) {
    std::copy(buffer_.begin() + count, buffer_.end(), buffer_.begin());
    buffer_.resize(size() - count);
  }

 private:
  BigVector<char> buffer_;
};

/// Safe on any bytes: a read past the end throws StoreFault.
class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) : rest_(bytes) {}

  Bytes raw(std::uint64_t count) {
    require_sound(count <= rest_.size(), "a record is cut short");
    const Bytes taken(rest_.data(), count);
    rest_.remove_prefix(count);
    return taken;
  }
  std::uint8_t byte() { return static_cast<std::uint8_t>(raw(1).front()); }
  std::uint64_t word() {
    std::uint64_t value = 0;
    std::memcpy(&value, raw(kWordBytes).data(), kWordBytes);
    return boost::endian::little_to_native(value);
  }
  [[gnu::always_inline]] std::uint64_t varint() {
    const std::uint64_t first = byte();
    return first < 0x80 ? first : rest_of_varint(first & 0x7F);
  }
  Bytes counted() { return raw(varint()); }

  Bytes rest() const { return rest_; }
  bool done() const { return rest_.empty(); }

 private:
  std::uint64_t rest_of_varint(std::uint64_t value) {
    for (unsigned shift = 7; shift < 64; shift += 7) {
      const std::uint64_t part = byte();
      value |= (part & 0x7F) << shift;
      if (part < 0x80) return value;
    }
    throw_damaged("a number does not end");
  }

  Bytes rest_;
};

}  // namespace jertl::store::disk
