// Pairs of ids as the kernel holds them: a Relation for lookups, and a Batch for what one step makes or reads.
// Each is grouped by one column at first, and by the other too once something asks for that.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "engine/join/kernel/crew.hpp"
#include "store/tables/ids/groups.hpp"

namespace jertl::kernel {

using store::GroupArray;
using store::GroupList;
using store::Id;
using store::IdSet;

class Batch {
 public:
  Batch() : Batch(0, {}) {}
  Batch(int column, GroupList groups);

  std::size_t size() const { return size_; }
  bool is_grouped_by(int column) const { return sides_[column].has_value(); }
  int ready_column() const { return is_grouped_by(0) ? 0 : 1; }
  /// How many groups `column` has, or failing that the other.
  std::size_t group_count(int column) const;
  GroupList& by(int column, Crew& crew);
  /// `more` has none of this batch's pairs.
  void merge(Batch more, Crew& crew);

 private:
  std::array<std::optional<GroupList>, 2> sides_;
  std::size_t size_;
};

class Relation {
 public:
  Relation() = default;
  Relation(int column, GroupArray groups);

  std::size_t size() const { return size_; }
  int ready_column() const { return sides_[1] && !sides_[0] ? 1 : 0; }
  /// How many groups `column` has, or failing that the other.
  std::size_t group_count(int column) const { return group_counts_[sides_[column] ? column : 1 - column]; }
  /// Has a group for every id.
  const GroupArray& by(int column, Crew& crew) { return side(column, crew); }
  Batch copy(Crew& crew);
  /// Leaves the relation empty.
  GroupArray release(int column, Crew& crew);

  /// `fresh` has none of this relation's pairs. It is left as it was if `keep` is set, and is else of no more use.
  void add(Batch& fresh, bool keep, Crew& crew);

 private:
  GroupArray& side(int column, Crew& crew);

  std::array<std::optional<GroupArray>, 2> sides_;
  std::array<std::size_t, 2> group_counts_{};
  std::size_t size_ = 0;
};

}  // namespace jertl::kernel
