// The rows of a table in the order of the value at one path, for guards such as `@ >= start`.
#pragma once

#include <set>
#include <utility>

#include "store/tables/path.hpp"

namespace jertl::store {

class OrderedIndex {
 public:
  /// The path must not branch.
  OrderedIndex(Pool& pool, Path path) : pool_(pool), path_(std::move(path)), entries_(Less{&pool}) {}

  const Path& path() const { return path_; }

  void insert(RowId id, std::span<const Row> rows) {
    if (const Value value = value_of(rows[id]); !value.is_none()) entries_.emplace(value, id);
  }
  void erase(RowId id, std::span<const Row> rows) {
    if (const Value value = value_of(rows[id]); !value.is_none()) entries_.erase({value, id});
  }
  void clear() { entries_.clear(); }

  /// Visits the rows from `low` to `high`, both included and either none() for no end, until `visit` gives false.
  template <class Visit>
  bool for_each_between(Value low, Value high, Visit visit) const {
    auto at = low.is_none() ? entries_.begin() : entries_.lower_bound({index_key(pool_, low), 0});
    for (; at != entries_.end(); ++at) {
      if (!high.is_none() && pool_.compare(at->first, high) > 0 && !pool_.equal(at->first, high)) break;
      if (!visit(at->second)) return false;
    }
    return true;
  }

 private:
  using Item = std::pair<Value, RowId>;
  struct Less {
    const Pool* pool;
    bool operator()(const Item& a, const Item& b) const {
      return a.first == b.first ? a.second < b.second : pool->compare(a.first, b.first) < 0;
    }
  };

  Value value_of(const Row& row) const { return value_at(pool_, path_, row.value, row.key); }

  Pool& pool_;
  Path path_;
  std::set<Item, Less> entries_;
};

}  // namespace jertl::store
