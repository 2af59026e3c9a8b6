// A set of tuples of values, with what changed in this step and in this transaction.
#pragma once

#include <unordered_set>

#include "store/tables/ids/accumulator.hpp"
#include "store/tables/moment.hpp"
#include "store/tables/tuples/tuples.hpp"

namespace jertl::store {

class Pool;

/// Room for any tuple.
using ValueTuple = std::array<Value, kMostColumns>;
/// Returns false to stop.
using TupleVisitor = FunctionRef<bool(const Value* tuple)>;

/// The tuples as of the last commit, where memory is only their cache. Any call may throw.
class TupleBacking {
 public:
  virtual ~TupleBacking() = default;
  virtual std::size_t size() = 0;
  /// Those by which load() can find tuples.
  virtual Columns columns() = 0;
  virtual void load(unsigned column, Value key, TupleVisitor take) = 0;
  virtual void load_all(TupleVisitor take) = 0;
};

/// A call with a visitor returns false if that did. A visitor may read this table, but not change it. Reading may load
/// tuples or group them anew, so no call is thread-safe.
class TupleTable {
 public:
  /// How far back a net change reaches: to the last end_step(), or to the last commit().
  enum class Since : std::uint8_t { step, commit };

  /// `domain` outlives it, and is shared with the tables that it may be joined with.
  TupleTable(Domain& domain, unsigned width) : domain_(domain), tuples_(width), step_(width), transaction_(width) {}

  // Reading.

  unsigned width() const { return tuples_.width(); }
  const Domain& domain() const { return domain_; }
  std::size_t size(Moment moment = Moment::now) const { return moment == Moment::now ? size_ : step_.first_size; }
  /// About how many tuples agree in these columns. Loads nothing.
  double fanout(Columns known);
  bool contains(const Value* tuple, Moment moment = Moment::now);
  /// Visits the tuples that agree with `wanted` in the columns `known`.
  bool for_each(Columns known, const Value* wanted, Moment moment, TupleVisitor visit);
  bool for_each(Moment moment, TupleVisitor visit) { return for_each(0, nullptr, moment, visit); }
  /// In value order of the first column, then of the next.
  bool for_each_sorted(const Pool& pool, TupleVisitor visit);
  /// All the tuples now, loaded, for reading by whole groups.
  Tuples& whole();

  // Changing.

  /// Each returns whether the table changed.
  bool insert(const Value* tuple);
  bool erase(const Value* tuple);
  /// Only the difference counts as a change.
  void replace(Tuples tuples);
  void clear() { replace(Tuples(width())); }

  // Net changes: a tuple that is erased and inserted again is in neither list.

  std::size_t added_count(Since since = Since::step) const;
  std::size_t removed_count(Since since = Since::step) const { return history(since).removed.size(); }
  bool for_each_added(Since since, TupleVisitor visit);
  bool for_each_removed(Since since, TupleVisitor visit);

  void end_step() { step_.restart(size_); }
  /// Each ends the step too. Neither reads the backing.
  void commit();
  void rollback();

  // Memory.

  /// Adds every id that the table refers to. Call only between transactions.
  void mark(Accumulator& used);
  std::size_t bytes() const { return tuples_.bytes() + loaded_.size() * 4 * sizeof(std::uint64_t); }
  /// From now on each commit is also written to `backing`, which outlives the table. Keeps what the table holds.
  void attach(TupleBacking& backing) { backing_ = &backing; }
  /// Drops all that is in memory, and stands for what the backing holds, or without one for nothing.
  void forget();

 private:
  struct History {
    explicit History(unsigned width) : added(width), removed(width) {}
    void restart(std::size_t size);
    void record(const Id* tuple, bool is_added);
    void record(Tuples& more_added, Tuples& more_removed);

    /// While it is 0, all that the table holds was added, and neither set is kept.
    std::size_t first_size = 0;
    Tuples added, removed;
  };

  const History& history(Since since) const { return since == Since::step ? step_ : transaction_; }
  History& history(Since since) { return since == Since::step ? step_ : transaction_; }
  /// Loads the tuples that agree with `wanted`, and gives its ids. False if there can be no such tuple.
  bool prepare(Columns known, const Value* wanted, IdTuple& ids);
  void load(Columns known, const Value* wanted, const IdTuple& ids);
  bool admit(const Value* tuple);
  bool visit_values(const Id* tuple, TupleVisitor visit) const;
  void record(const Id* tuple, bool is_added);

  Domain& domain_;
  Tuples tuples_;  // all of them if `complete_`, and else those of the groups in `loaded_`, at least
  std::size_t size_ = 0;
  History step_, transaction_;

  TupleBacking* backing_ = nullptr;
  bool complete_ = true;
  std::unordered_set<std::uint64_t> loaded_;  // a column, then an id
};

}  // namespace jertl::store
