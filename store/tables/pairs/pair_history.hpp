// The net change to a set of pairs of ids since some moment, at a cost that follows the change alone.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <unordered_map>

#include "store/tables/ids/id_set.hpp"

namespace jertl::store {

/// A pair of ids, by column.
using IdPair = std::array<Id, 2>;

/// A set of pairs, grouped by whichever columns have been asked for.
class PairLog {
 public:
  using Groups = std::unordered_map<Id, IdSet>;

  std::size_t size() const { return size_; }
  /// Some of the groups may be empty.
  const Groups& groups(int column) const;
  const IdSet& group(int column, Id key) const;
  /// A column by which the pairs are grouped already.
  int ready_column() const { return sides_[1] && !sides_[0] ? 1 : 0; }
  bool contains(IdPair pair) const;

  void insert(IdPair pair);
  /// Returns whether the pair was there.
  bool erase(IdPair pair);
  void assign(int column, Id key, IdSet members);

 private:
  Groups& side(int column) const;

  mutable std::array<std::optional<Groups>, 2> sides_;
  std::size_t size_ = 0;
  IdSet no_members_;
};

class PairHistory {
 public:
  /// Starts from a set of this many pairs.
  explicit PairHistory(std::size_t first_size = 0) : first_size_(first_size) {}

  std::size_t first_size() const { return first_size_; }
  /// If so, all that the set holds now was added, and neither log is kept.
  bool started_empty() const { return first_size_ == 0; }
  const PairLog& added() const { return added_; }
  const PairLog& removed() const { return removed_; }

  // Each is for a real change: what is added was absent, and what is removed was present.
  void record(IdPair pair, bool is_added);
  void record(int column, Id key, const IdSet& added, const IdSet& removed);

 private:
  std::size_t first_size_;
  PairLog added_;
  PairLog removed_;
};

/// The ids of `members` but those of `out`, and those of `in`.
IdSet exchange_members(const IdSet& members, const IdSet& out, const IdSet& in);

}  // namespace jertl::store
