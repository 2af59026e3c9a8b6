// Most keys and many strings are short and recur, and are found here without a look at the pool.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "store/formats/json/tape.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

/// A direct-mapped cache. It grows with its misses, so a small input never pays for a large one.
class ShortTexts {
 public:
  /// The value of a key or string, or none() if it is not here.
  Value find(const Token& token) const {
    const Entry& entry = entries_[place_of(token)];
    return entry.bits == token.bits && entry.size == token.size ? entry.value : Value::none();
  }

  void add(const Token& token, Value value) {
    if (token.size > Token::kInlineText) return;
    if (++misses_ > 2 * entries_.size() && entries_.size() < kMostEntries) entries_.assign(4 * entries_.size(), {});
    entries_[place_of(token)] = {token.bits, token.size, value};
  }

  Value intern(Pool& pool, const Tape& tape, const Token& token) {
    Value value = find(token);
    if (value.is_none()) [[unlikely]] {
      value = pool.string(tape.text(token));
      add(token, value);
    }
    return value;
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

  std::size_t place_of(const Token& token) const {
    return (token.bits * 0x9E3779B97F4A7C15ULL >> 44) & (entries_.size() - 1);
  }

  std::vector<Entry> entries_{kFewestEntries};  // a power of two long
  std::size_t misses_ = 0;
};

}  // namespace jertl::store
