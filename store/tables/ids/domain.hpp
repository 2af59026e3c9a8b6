// Numbers values densely, so that a set of them can be a bitmap.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/tables/word_index.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

/// A value's number in a Domain.
using Id = std::uint32_t;
inline constexpr Id kNoId = WordIndex::kAbsent;

/// Ids count from 0, and those that were let go are given again. Threads may read it while none adds.
class Domain {
 public:
  /// Every id is below this.
  std::size_t size() const { return values_.size(); }
  /// none() for an id that was let go.
  Value value(Id id) const { return values_[id]; }

  /// False only if it holds no float, and no integer too wide for a word.
  bool may_hold_floats() const { return may_hold_floats_; }

  /// kNoId for a value that has none.
  Id find(Value value) const {
    return ids_.find(value, [&](Id id) { return values_[id] == value; });
  }
  /// The value's id, which is a new one if it had none.
  Id add(Value value) {
    const Id known = find(value);
    return known != kNoId ? known : add_new(value);
  }
  /// The ids of rows of `width` values. It numbers them a column at a time, which keeps each column's ids close.
  BigVector<Id> add_rows(std::span<const Value> values, std::size_t width);

  /// Lets go of each id that `is_used` refuses.
  void retain(FunctionRef<bool(Id)> is_used);
  /// Counts the ids that are given from now on as recent, and no others.
  void start_recent();
  /// retain() for the recent ids alone, at their cost alone.
  void retain_recent(FunctionRef<bool(Id)> is_used);
  /// The same ids, for any thread. Either domain copies them before it first changes.
  Domain share();
  std::size_t bytes() const { return values_.size() * sizeof(Value) + ids_.bytes(); }

 private:
  Id add_new(Value value);
  void let_go(Id id);
  void unshare();

  BigVector<Value> values_;
  WordIndex ids_;
  BigVector<Id> free_;  // the lowest last
  std::optional<std::vector<Id>> recent_;
  bool is_shared_ = false;
  bool may_hold_floats_ = false;
};

}  // namespace jertl::store
