// A set of pairs of values, held as one set of ids for each value, with what changed in this step and transaction.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/tables/ids/domain.hpp"
#include "store/tables/ids/id_set.hpp"
#include "store/tables/moment.hpp"
#include "store/tables/pairs/pair_backing.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

class PairCache;
class PairHistory;
class PairLog;
class Pool;

/// Columns are 0 and 1. The pairs are grouped by one column, and by the other too once something asks for that.
///
/// A visitor returns false to stop, and the call then returns false. It may read this table but not change it.
/// Reading may fill the cache, so not even const calls are thread-safe.
class PairTable {
 public:
  using PairVisitor = FunctionRef<bool(Value, Value)>;
  using ValueVisitor = FunctionRef<bool(Value)>;
  /// How far back a net change reaches: to the last end_step(), or to the last commit().
  enum class Since : std::uint8_t { step, commit };

  PairTable();
  PairTable(PairTable&&) noexcept;
  PairTable& operator=(PairTable&&) noexcept;
  ~PairTable();

  // Reading.
  std::size_t size(Moment moment = Moment::now) const;
  /// About how many different values stand in `column`; at least 1. Loads nothing.
  std::size_t distinct(int column) const;
  bool contains(Value first, Value second, Moment moment = Moment::now) const;
  bool for_each(Moment moment, PairVisitor visit) const;
  /// Visits the other value of each pair that has `key` in `column`.
  bool for_each_with(int column, Value key, Moment moment, ValueVisitor visit) const;
  /// In value order of `first_column`, then of the other. The visitor always gets column 0 first.
  bool for_each_sorted(const Pool& pool, int first_column, PairVisitor visit) const;

  // Changing. Each returns whether the table changed.
  bool insert(Value first, Value second);
  bool erase(Value first, Value second);
  /// Makes the table hold exactly these pairs: `groups[key]` is the other ids of those that have `key` in `column`.
  /// Only the difference counts as a change. Fastest when `domain` extends domain().
  bool replace(const Domain& domain, int column, std::vector<IdSet> groups);
  bool clear();

  // Net changes: a pair that is erased and inserted again is in neither list.
  std::size_t added_count(Since since = Since::step) const;
  std::size_t removed_count(Since since = Since::step) const;
  bool for_each_added(Since since, PairVisitor visit) const;
  bool for_each_removed(Since since, PairVisitor visit) const;
  void end_step();
  /// Each ends the step too. Ids may be given anew. Neither reads the backing.
  void commit();
  void rollback();

  // Whole groups, by id.
  const Domain& domain() const;
  /// Indexed by the id in `column`; ids past the end have empty groups. Good until the table changes.
  const std::vector<IdSet>& groups(int column) const;
  /// Visits each group of `column` that differs from the last commit, with all that it holds now, which may be
  /// nothing. Loads all that it needs before the first visit, so domain() stays the same during them.
  void for_each_changed_group(int column, FunctionRef<void(Id key, const IdSet& members)> visit) const;

  // Memory.
  /// Hands over every value that the table refers to.
  void mark(const std::function<void(Value)>& keep) const;
  std::size_t bytes() const;
  /// From now on each commit is also written to `backing`, which outlives the table. Keeps what the table holds.
  void attach(PairBacking& backing);
  /// Between transactions: drops all that is in memory, and stands for what the backing holds. Without one, does
  /// nothing.
  void forget();

 private:
  const PairHistory& history(Since since) const;
  bool visit_group(int column, Id key, const IdSet& members, PairVisitor visit) const;
  bool visit_log(const PairLog& log, PairVisitor visit) const;
  std::vector<Id> changed_keys(int column) const;
  bool set(Id first, Id second, bool present);
  bool record_difference(int column, const std::vector<IdSet>& before, const std::vector<IdSet>& after);
  void start_transaction();

  std::unique_ptr<PairHistory> step_;
  std::unique_ptr<PairHistory> transaction_;
  std::unique_ptr<PairCache> cache_;
};

}  // namespace jertl::store
