// Numbers values densely, so that a set of them can be a bitmap and a map from them an array.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "store/values/value.hpp"

namespace jertl::store {

/// A value's number in a Domain.
using Id = std::uint32_t;
inline constexpr Id kNoId = ~Id{0};

/// Ids count from 0, in the order in which the values were added.
class Domain {
 public:
  std::size_t size() const { return values_.size(); }
  Value value(Id id) const { return values_[id]; }
  /// Indexed by id.
  std::span<const Value> values() const { return values_; }

  /// kNoId for a value that was never added.
  Id find(Value value) const;
  /// The value's id, which is a new one if it had none.
  Id add(Value value);
  /// The id of each of `values`, as add() gives it, but faster for many.
  std::vector<Id> add_all(std::span<const Value> values);

  std::size_t bytes() const;

 private:
  std::size_t home(Value value) const;
  std::size_t slot_of(Value value) const;
  void grow();

  std::vector<Value> values_;
  std::vector<Id> slots_;  // open addressing: a power of two of them, at most half in use
};

}  // namespace jertl::store
