// A relation between ids as one IdSet for each key: making one, renumbering it, and turning it round.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/tables/ids/id_set.hpp"

namespace jertl::store {

/// Indexed by key, for lookups.
using GroupArray = std::vector<IdSet>;

/// Only the groups that have members, by ascending key, so that its cost is free of the domain's size.
struct GroupList {
  std::vector<Id> keys;
  std::vector<IdSet> sets;

  void append(Id key, IdSet members) {
    if (members.empty()) return;
    keys.push_back(key);
    sets.push_back(std::move(members));
  }
};

/// Either of the two, borrowed.
class GroupSpan {
 public:
  GroupSpan(const GroupArray& groups) : sets_(groups) {}
  GroupSpan(const GroupList& groups) : keys_(groups.keys), sets_(groups.sets) {}

  std::size_t size() const { return sets_.size(); }
  Id key(std::size_t index) const { return keys_.empty() ? static_cast<Id>(index) : keys_[index]; }
  const IdSet& members(std::size_t index) const { return sets_[index]; }
  std::size_t pair_count() const;

 private:
  std::span<const Id> keys_;
  std::span<const IdSet> sets_;
};

// Wherever there is an `id_count`, every id is less.

/// Groups pairs, given one after another, by `column`. They may come in any order, and more than once.
GroupList group_pairs(std::span<const Id> pairs, int column, std::size_t id_count);
GroupArray to_array(GroupList groups, std::size_t id_count);
GroupList to_list(GroupArray groups);
/// Adds the pairs of `more` to `groups`.
void merge_groups(GroupList& groups, GroupList more);

/// The pairs of `groups`, whose ids are those of `from`, in the ids of `to`, which gains the values that it lacks.
GroupArray translate(GroupArray groups, const Domain& from, Domain& to);

/// Calls `task(index)` once for each index below `count`, in any order and on any thread.
using TaskRunner = FunctionRef<void(std::size_t count, FunctionRef<void(std::size_t)> task)>;

/// The same pairs, grouped by their other column.
GroupList transpose(GroupSpan groups, std::size_t id_count);
GroupList transpose(GroupSpan groups, std::size_t id_count, TaskRunner run);
/// About how many nanoseconds that takes.
std::size_t transpose_cost(std::size_t pair_count, std::size_t id_count);

}  // namespace jertl::store
