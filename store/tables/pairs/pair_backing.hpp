// Where the pairs of a PairTable live when memory is only their cache.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

/// The pairs as of the last commit. A group is all the pairs that have one value, its key, in one column (0 or 1);
/// its members are their values in the other column, in any order. Any call may throw.
class PairBacking {
 public:
  virtual ~PairBacking() = default;

  virtual std::size_t size() = 0;
  /// Empty when there is no such group.
  virtual std::vector<Value> load_group(int column, Value key) = 0;
  /// Every group of column 0, each once.
  virtual void load_all(FunctionRef<void(Value key, std::span<const Value> members)> take) = 0;
};

}  // namespace jertl::store
