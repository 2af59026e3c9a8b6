// Turns values into bytes that depend on nothing but the value, so that the same value has the same bytes and hash.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "store/disk/codec/bytes.hpp"
#include "store/values/pool.hpp"

namespace jertl::store::disk {

/// It only reads the pool, so each of several threads may have an encoder of its own.
class Encoder {
 public:
  explicit Encoder(const Pool& pool) : pool_(pool) {}

  /// Objects are written with sorted keys. The order in which they print is no part of the value, and is appended to
  /// `key_orders` if that is given.
  void write(Value value, ByteWriter& out, ByteWriter* key_orders = nullptr);
  /// The stable hash of the bytes of Pool::normal(value).
  std::uint64_t normal_hash(Value value);

 private:
  struct ShapeCode {
    std::string keys;
    std::string order;
  };
  struct Target {
    ByteWriter& out;
    ByteWriter* key_orders;
    bool normal;
  };

  void write_any(Value value, const Target& target);
  void write_object(Value object, const Target& target);
  const ShapeCode& code_of(Shape shape);

  const Pool& pool_;
  std::unordered_map<Shape, ShapeCode> shapes_;
  std::uint32_t generation_ = 0;
  ByteWriter scratch_;
};

}  // namespace jertl::store::disk
