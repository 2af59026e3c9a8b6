// Remembers where one key stood in the last object that it was looked up in.
#pragma once

#include "engine/bridge/names.hpp"

namespace jertl::engine {

class KeyCache {
 public:
  KeyCache() = default;
  explicit KeyCache(Value key) : key_(key) {}

  Value key() const { return key_; }

  /// Like Pool::position.
  std::int32_t position(const Pool& pool, store::Shape shape) const {
    if (shape != shape_ || generation_ != pool.generation()) [[unlikely]] {
      shape_ = shape;
      generation_ = pool.generation();
      position_ = pool.position(shape, key_);
    }
    return position_;
  }

  /// Like Pool::field.
  Value field(const Pool& pool, Value object) const {
    const std::int32_t found = position(pool, pool.shape_of(object));
    return found < 0 ? Value::none() : pool.elements(object)[static_cast<std::size_t>(found)];
  }

 private:
  Value key_;
  mutable store::Shape shape_{~std::uint32_t{0}};
  mutable std::uint32_t generation_ = 0;
  mutable std::int32_t position_ = -1;
};

}  // namespace jertl::engine
