// Every table of a session, and which of them the present step and transaction have changed.
#pragma once

#include <deque>
#include <functional>
#include <unordered_map>

#include "engine/memory/kind.hpp"
#include "engine/memory/thresholds.hpp"

namespace jertl::engine {

class Memory {
 public:
  explicit Memory(Pool& pool) : pool_(pool) {}

  Pool& pool() const { return pool_; }
  /// Of all the tables of tuples.
  store::Domain& domain() { return domain_; }
  /// The table of this name, made empty if there is none. It lives as long as the memory.
  Kind& kind(std::string_view name);
  Kind* find(std::string_view name);
  std::deque<Kind>& kinds() { return kinds_; }
  const std::vector<Kind*>& tuple_tables() const { return tuple_tables_; }
  /// The facts of the user's kinds, and the calls.
  std::size_t count_facts() const;
  /// What the pool and the tables hold.
  std::size_t bytes() const;

  /// Call before changing a table.
  Kind& change(Kind& kind) {
    if (!kind.in_step) note(kind);
    return kind;
  }
  const std::vector<Kind*>& changed_in_step() const { return in_step_; }
  const std::vector<Kind*>& changed_in_transaction() const { return in_transaction_; }

  Thresholds thresholds;
  /// Hands out recency. A store keeps it.
  std::uint64_t clock = 0;
  /// Changes whenever Moment::before may have, so that what was worked out from the tables can be dropped.
  std::uint64_t epoch() const { return epoch_; }
  /// Changes whenever tables were set by other means than steps.
  std::uint64_t era() const { return era_; }
  /// Call after a rollback, after undoing steps, or after dropping the cache of a store.
  void begin_era();

  void end_step();
  /// Ends a transaction that succeeded. The tables keep its log, for whoever asks what changed, until settle().
  void finish() { finished_ = true; }
  /// Drops the log of a finished transaction, if there is one. Call it before changing or resetting any table.
  void settle();
  /// `listener` is called when the log is about to be dropped.
  void before_settling(std::function<void()> listener) { before_settling_ = std::move(listener); }
  /// Undoes the transaction in progress, or the finished one that is not yet settled.
  void rollback();
  bool unsettled() const { return finished_; }

  /// Passes every value in the tables to `keep`. Call only when settled.
  void mark(const std::function<void(Value)>& keep);
  /// Makes `fork`, which is empty and whose pool is a fork of this one's, stand as this does. Call only when settled,
  /// and with every table loaded.
  void share_with(Memory& fork);

 private:
  void note(Kind& kind);
  void forget_changes();

  Pool& pool_;
  store::Domain domain_;
  std::deque<Kind> kinds_;
  std::unordered_map<std::string_view, Kind*> by_name_;
  std::vector<Kind*> in_step_, in_transaction_, tuple_tables_;
  std::uint64_t epoch_ = 1;
  std::uint64_t era_ = 1;
  bool finished_ = false;
  std::function<void()> before_settling_;
};

}  // namespace jertl::engine
