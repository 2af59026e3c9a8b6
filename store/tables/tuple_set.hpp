// A set of equally long tuples of words, numbered in the order in which they came.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "store/tables/hash_slots.hpp"

namespace jertl::store {

class TupleSet {
 public:
  static constexpr std::uint32_t kAbsent = HashSlots::kAbsent;

  std::size_t size() const { return slots_.size(); }
  std::span<const Value> operator[](std::size_t number) const { return {words_.data() + number * width_, width_}; }

  std::uint32_t find(std::span<const Value> tuple) {
    const auto* slot = slots_.find(hash_of(tuple), [&](std::uint32_t number) {
      // The last word follows from the hash and the others.
      for (std::size_t at = 0; at + 1 < tuple.size(); ++at) {
        if (tuple[at] != words_[number * width_ + at]) return false;
      }
      return true;
    });
    return slot != nullptr ? slot->number : kAbsent;
  }

  /// The tuple's number, and whether it is new.
  std::pair<std::uint32_t, bool> insert(std::span<const Value> tuple) {
    if (const std::uint32_t known = find(tuple); known != kAbsent) return {known, false};
    const auto number = static_cast<std::uint32_t>(size());
    width_ = tuple.size();
    words_.insert(words_.end(), tuple.begin(), tuple.end());
    slots_.insert(hash_of(tuple), number);
    return {number, true};
  }

  void clear() {
    slots_.clear();
    words_.clear();
  }

 private:
  HashSlots slots_;
  std::vector<Value> words_;
  std::size_t width_ = 0;
};

}  // namespace jertl::store
