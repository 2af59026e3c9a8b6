// Finds the elements of an array that have a given value, with an index once the array has been scanned often.
#pragma once

#include <map>
#include <utility>

#include "engine/bridge/names.hpp"
#include "store/base/budget.hpp"

namespace jertl::engine {

class ArrayIndexes {
 public:
  ArrayIndexes(const Pool& pool, store::Budget& budget) : pool_(pool), budget_(budget) {}

  /// The first position from `start` on whose element may be `wanted`, or may hold it under `key` if that is not
  /// none(). The array's size when there is none.
  std::uint32_t find(Value array, Value key, Value wanted, std::uint32_t start);

 private:
  struct Index {
    std::size_t scanned = 0;
    bool built = false;
    std::vector<std::pair<std::uint64_t, std::uint32_t>> entries;  // each element's digest and position, ascending
  };

  Value part_of(Value element, Value key) const;
  std::uint64_t digest_of(Value value) const;
  std::uint32_t scan(std::span<const Value> elements, Value key, std::uint64_t digest, std::uint32_t start);
  Index& index_of(Value array, Value key);
  void build(Index& index, std::span<const Value> elements, Value key);

  const Pool& pool_;
  store::Budget& budget_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Index> indexes_;  // by the words of the array and the key
  std::uint32_t generation_ = 0;
};

}  // namespace jertl::engine
