// The rows of a table by some equal columns, and within those in the order of one more.
//
// It does not know what its columns are. Whoever reads it files the rows that have changed since the last reading, so
// a column may be any expression, and an index that is not read costs a change next to nothing. Groups are told apart
// by a hash, so every user checks the rows that it is given.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/tables/hash_slots.hpp"
#include "store/tables/row.hpp"
#include "store/tables/search_trees.hpp"

namespace jertl::store {

class OrderedIndex {
 public:
  /// Calls add() for each entry of a row.
  using Filer = FunctionRef<void(RowId)>;

  /// The entries of one group whose keys lie in `range`, and whose far ends do not lie before `far_ends`.
  struct Query {
    KeyRange range;
    KeyRange far_ends;
    bool descending = false;
  };

  explicit OrderedIndex(const Pool& pool) : pool_(pool), trees_(pool) {}

  bool is_built() const { return built_; }
  std::size_t bytes() const { return trees_.bytes() + roots_.bytes() + first_of_row_.size() * sizeof(TreeNode); }

  /// All are index_key()s. `far_end` is that of an interval that starts at `key`, or none().
  void add(RowId row, std::span<const Value> group, Value key, Value far_end = Value::none());
  bool for_each(std::span<const Value> group, const Query& query, FunctionRef<bool(RowId, Value key)> visit);
  /// A row of the group whose key is of another sort than `range` holds, or kNoRow.
  RowId misfit(std::span<const Value> group, const KeyRange& range);

  // For its table.

  /// Hears that a row was linked or unlinked. After too many of those it empties itself.
  void note(RowId row);
  /// Files the rows that were noted, or at first all. It waits while a for_each() is under way.
  void update(std::span<const Row> rows, Filer file);
  void mark(const std::function<void(Value)>& keep);
  void clear();

 private:
  struct Entry {
    void sum_up(const Pool& pool, const Entry* left, const Entry* right);

    std::uint32_t group = 0;
    TreeNode sibling = kNoTreeNode;  // the row's next entry
    Value far_end, farthest;         // its own, and the greatest in its subtree
    bool is_filed = false;
  };

  void erase(RowId row);
  void hold(Value value);

  const Pool& pool_;
  SearchTrees<Entry> trees_;
  HashSlots roots_;
  BigVector<TreeNode> first_of_row_;
  std::vector<RowId> noted_;
  std::vector<Value> held_;  // words of the pool that the entries rely on, and perhaps no fact holds
  std::size_t held_when_built_ = 0;
  unsigned sorts_ = 0;  // the sort_bit() of every key so far
  unsigned readers_ = 0;
  bool built_ = false;
};

}  // namespace jertl::store
