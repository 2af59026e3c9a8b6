// A way down into a fact, such as `.ship.country` or `.lines[].sku`. Indexes are by path, so rules share them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/tables/row.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

struct Path {
  struct Step {
    enum class Move : std::uint8_t { field, element, each };

    Move move;
    Value operand;  // a pinned string; a small integer, counted from the end if negative; none()

    friend bool operator==(const Step&, const Step&) = default;
  };

  bool of_key = false;  // starts at the fact's key, not its value
  std::vector<Step> steps;

  /// Whether it can lead to several values of one fact.
  bool branches() const;
  /// Of one that branches: the part up to its last branching, and the rest.
  std::pair<Path, Path> split_at_element() const;
  Path then(Step step) const;
  /// Equal for equal paths only, and the same in every process.
  std::string to_string(const Pool& pool) const;

  friend bool operator==(const Path&, const Path&) = default;
};

/// The value one step down, or none(). Not for Move::each.
Value descend(const Pool& pool, Value from, Path::Step step);

/// The value at a path that does not branch, or none().
Value value_at(const Pool& pool, const Path& path, Value value, Value key);

/// Appends every value at the path.
void values_at(const Pool& pool, const Path& path, Value value, Value key, std::vector<Value>& found);

/// What an index files `value` under, so that one index serves both patterns and `==`.
inline Value index_key(Pool& pool, Value value) {
  return value.is_small() || value.is_string() ? value : pool.normal(value);
}

}  // namespace jertl::store
