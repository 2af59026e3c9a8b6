// Working room that is on the stack unless it is large.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

namespace jertl::engine {

/// `size` items, which hold anything until they are written.
template <class Item, std::size_t kInPlace>
class Buffer {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  explicit Buffer(std::size_t size) : size_(size) {
    if (size > kInPlace) [[unlikely]] {
      large_.resize(size);
    }
  }

  Item* data() { return size_ > kInPlace ? large_.data() : small_.data(); }
  Item& operator[](std::size_t index) { return data()[index]; }
  std::span<Item> items() { return {data(), size_}; }

 private:
  std::size_t size_;
  std::vector<Item> large_;
  std::array<Item, kInPlace> small_;
};

}  // namespace jertl::engine
