// A vector of plain data that, once large, lives in huge pages and grows without copying.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace jertl::store {

/// Uninitialised memory. Blocks of two megabytes or more are mapped, so freeing one returns it to the system.
class BigBlock {
 public:
  BigBlock() = default;
  explicit BigBlock(std::size_t bytes) { resize(bytes, 0); }
  BigBlock(BigBlock&& other) noexcept { swap(other); }
  BigBlock& operator=(BigBlock&& other) noexcept {
    BigBlock(std::move(other)).swap(*this);
    return *this;
  }
  ~BigBlock() {
    if (data_ != nullptr) release();
  }

  void* data() const { return data_; }
  std::size_t size() const { return size_; }
  /// Makes room for at least `bytes` and keeps the first `kept`, perhaps at a new address. Throws std::bad_alloc.
  void resize(std::size_t bytes, std::size_t kept);
  /// A block of the same memory, for any thread. Neither may be written until its own unshare() or resize().
  BigBlock share();
  /// Copies the first `kept` bytes, unless no other block has them any more.
  void unshare(std::size_t kept) {
    if (is_shared()) resize(size_, kept);
  }
  bool is_shared() const { return sharers_ != nullptr && sharers_->load(std::memory_order_acquire) > 1; }
  void swap(BigBlock& other) noexcept {
    std::swap(sharers_, other.sharers_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

 private:
  void release();

  void* data_ = nullptr;
  std::size_t size_ = 0;
  std::atomic<std::size_t>* sharers_ = nullptr;  // null until it is first shared
};

/// The calls mean what they mean for std::vector.
template <class T>
class BigVector {
 public:
  using value_type = T;
  using iterator = T*;
  using const_iterator = const T*;

  BigVector() = default;
  explicit BigVector(std::size_t count, T value = T()) { resize(count, value); }
  BigVector(const BigVector& other) { append(other); }
  BigVector(BigVector&& other) noexcept { swap(other); }
  BigVector& operator=(BigVector other) noexcept {
    swap(other);
    return *this;
  }
  ~BigVector() = default;

  T* data() { return static_cast<T*>(block_.data()); }
  const T* data() const { return static_cast<const T*>(block_.data()); }
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return block_.size() / sizeof(T); }
  bool empty() const { return size_ == 0; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }
  T& back() { return data()[size_ - 1]; }
  const T& back() const { return data()[size_ - 1]; }

  [[gnu::always_inline]] void push_back(T value) { *extend(1) = value; }
  void pop_back() { --size_; }
  /// Removes the last `count` elements, and returns them. They last until the next is added.
  std::span<const T> pop(std::size_t count) {
    size_ -= count;
    return {end(), count};
  }
  /// Adds `count` elements that are left for the caller to write, and returns the first.
  [[gnu::always_inline]] T* extend(std::size_t count) {
    if ((size_ + count) * sizeof(T) > block_.size()) [[unlikely]]
      grow(count);
    size_ += count;
    return end() - count;
  }
  /// `values` must not be part of this vector.
  void append(std::span<const T> values) { std::copy(values.begin(), values.end(), extend(values.size())); }
  void resize(std::size_t count, T value = T()) {
    if (const std::size_t before = size_; count > before) std::fill_n(extend(count - before), count - before, value);
    size_ = count;
  }
  void assign(std::size_t count, T value) {
    clear();
    reserve(count);
    resize(count, value);
  }
  void clear() { size_ = 0; }
  /// Also gives back its room, unless that is small and its own.
  void clear_and_trim() {
    constexpr std::size_t kWorthKeeping = 4096;
    if (capacity() > kWorthKeeping || is_shared()) block_ = BigBlock();
    size_ = 0;
  }
  void reserve(std::size_t count) {
    static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t));
    if (count > capacity()) block_.resize(count * sizeof(T), size_ * sizeof(T));
  }
  void shrink_to_fit() { block_.resize(size_ * sizeof(T), size_ * sizeof(T)); }
  /// See BigBlock::share().
  BigVector share() {
    BigVector twin;
    twin.block_ = block_.share();
    twin.size_ = size_;
    return twin;
  }
  void unshare() { block_.unshare(size_ * sizeof(T)); }
  bool is_shared() const { return block_.is_shared(); }
  void swap(BigVector& other) noexcept {
    block_.swap(other.block_);
    std::swap(size_, other.size_);
  }

 private:
  static constexpr std::size_t kFirstCapacity = 8;

  [[gnu::noinline]] void grow(std::size_t more) { reserve(std::max({size_ + more, 2 * capacity(), kFirstCapacity})); }

  BigBlock block_;
  std::size_t size_ = 0;
};

}  // namespace jertl::store
