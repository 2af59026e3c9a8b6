// A set of tuples of ids, held in whichever layouts its readers ask for.
//
// Invariants:
//  1. Every grouping holds all the tuples, less the columns that its layout lacks.
//  2. If there is any grouping, the first has every column.
#pragma once

#include <memory>
#include <vector>

#include "store/tables/tuples/statistics.hpp"

namespace jertl::store {

/// Not thread-safe, since reading may make a grouping. The groupings that it has handed out are.
class Tuples {
 public:
  /// Returns false to stop.
  using Visitor = FunctionRef<bool(const Id* tuple)>;

  explicit Tuples(unsigned width) : width_(width) {}
  /// `whole` has every column.
  Tuples(unsigned width, Grouping whole);
  /// `rows` are tuples one after another, in any order, and may repeat.
  static Tuples from_rows(unsigned width, std::span<const Id> rows);

  /// The same tuples, in one grouping.
  Tuples copy();

  unsigned width() const { return width_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  /// Measured again when the size has changed by an eighth.
  std::size_t bytes() const;

  /// The layout that has every column, with `member` in its sets.
  Layout whole_layout(unsigned member) const { return {all_columns(width_) & ~column_bit(member), member}; }
  /// Made if it is missing. It lives until insert_all(), erase() or tidy().
  Grouping& grouping(Layout layout, ThreadPool* threads = nullptr);
  /// Null if it would have to be made.
  const Grouping* find_grouping(Layout layout) const;
  /// One that has every column.
  Grouping& whole();
  /// One that has every column, and these in its key. They are not all.
  Grouping& grouping_for(Columns known);
  /// Taken again when the size has doubled or halved.
  Statistics& statistics();

  bool contains(const Id* tuple);
  /// Visits the tuples that agree with `wanted` in the columns `known`. Returns false if `visit` did. If `visit` may
  /// insert, it must say so, and may or may not meet what it inserts.
  bool for_each(Columns known, const Id* wanted, Visitor visit, bool inserts = false);
  bool for_each(Visitor visit) { return for_each(0, nullptr, visit); }

  /// Each returns whether the set changed.
  bool insert(const Id* tuple);
  bool erase(const Id* tuple);
  /// `more` has none of these tuples. Groupings that nobody has asked for in a long while are dropped.
  void insert_all(Tuples& more, ThreadPool* threads = nullptr);
  void insert_all(Tuples&& more, ThreadPool* threads = nullptr);
  /// It keeps only one grouping.
  void erase_all(Tuples& other);
  /// Those that `other` lacks.
  Tuples without(Tuples& other);

  /// Drops the groupings that lack a column, and empty groups once they are many.
  void tidy();

 private:
  struct Held {
    std::unique_ptr<Grouping> grouping;
    std::size_t asked_at;  // the size when it was last asked for
    mutable std::size_t bytes = 0, measured_at = 0;
  };

  bool is_whole(const Held& held) const { return held.grouping->layout().columns() == all_columns(width_); }
  /// One that has every column, in a layout that `other` has too if there is such a one.
  Held& shared_with(const Tuples& other);
  void drop_idle_groupings();

  unsigned width_;
  std::size_t size_ = 0;
  std::size_t erased_ = 0;  // since empty groups were last dropped
  std::vector<Held> groupings_;
  std::unique_ptr<Statistics> statistics_;
};

}  // namespace jertl::store
