// Most keys and many strings are short and recur, and are found here without a look at the pool.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "store/formats/json/stretch.hpp"

namespace jertl::store {

/// A direct-mapped cache. It grows with its misses, so a small input never pays for a large one.
class ShortTexts {
 public:
  /// The value of a text, by its pack_text(), or none() if it is not here.
  Value find(std::uint64_t bits, std::size_t size) const {
    const Entry& entry = entries_[place_of(bits)];
    return entry.bits == bits && entry.size == size ? entry.value : Value::none();
  }

  void add(std::string_view text, Value value) {
    if (text.size() > kPackedText) return;
    if (++misses_ > 2 * entries_.size() && entries_.size() < kMostEntries) entries_.assign(4 * entries_.size(), {});
    const std::uint64_t bits = pack_text(text);
    entries_[place_of(bits)] = {bits, static_cast<std::uint32_t>(text.size()), value};
  }

  void clear() {
    entries_.assign(std::clamp(std::bit_floor(std::exchange(misses_, 0)), kFewestEntries, kMostEntries), {});
  }

 private:
  struct Entry {
    std::uint64_t bits = 0;
    std::uint32_t size = 0;
    Value value;
  };

  static constexpr std::size_t kFewestEntries = 16;
  static constexpr std::size_t kMostEntries = std::size_t{1} << 14;

  std::size_t place_of(std::uint64_t bits) const {
    return (bits * 0x9E3779B97F4A7C15ULL >> 44) & (entries_.size() - 1);
  }

  std::vector<Entry> entries_{kFewestEntries};  // a power of two long
  std::size_t misses_ = 0;
};

}  // namespace jertl::store
