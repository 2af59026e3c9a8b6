// The facts of one kind, with their history for one step and for one transaction.
//
// A row that goes in a step stays in the indexes until the step ends, so that joins can read Moment::before. Its
// number stays taken until the transaction ends, so that the log and the agenda can refer to it.
#pragma once

#include <functional>
#include <memory>
#include <unordered_set>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/base/prefetch.hpp"
#include "store/tables/hash_index.hpp"
#include "store/tables/word_index.hpp"

namespace jertl::store {

class FactTable;
class OrderedIndex;

/// Where a table finds the rows that it does not hold. Each call passes rows to FactTable::admit(), and may pass more
/// than were asked for, or call FactTable::mark_complete() once it has passed all. It remembers what it has loaded.
class FactBacking {
 public:
  virtual ~FactBacking() = default;
  virtual void load(FactTable& table, Value identity) = 0;
  /// The rows that have each of `keys`, which are index_key()s, at its path. There is at least one.
  virtual void load_at(FactTable& table, std::span<const Path> paths, std::span<const Value> keys) = 0;
  virtual void load_all(FactTable& table) = 0;
  /// Shows `visit` the stored rows, in an order of its own, until that gives false. It loads none.
  virtual void peek(const std::function<bool(const Row&)>& visit) = 0;
};

class FactTable {
 public:
  /// A hash index, which is filled when it is first worth it and kept up from then on.
  struct Index {
    HashIndex chains;
    bool built = false;
    bool asked = false;
    double sampled_fanout = 0;
    std::size_t sampled_at_size = 0;
  };

  explicit FactTable(Pool& pool);
  FactTable(const FactTable&) = delete;
  FactTable& operator=(const FactTable&) = delete;
  ~FactTable();

  // Reading. Any call that is not const may load rows, which moves those that are there.

  /// The number of facts now, loaded or not.
  std::size_t size() const { return size_; }
  /// Whether its facts have keys. Means nothing while it is empty.
  bool keyed() const { return keyed_; }
  bool complete() const { return backing_ == nullptr || complete_; }
  FactBacking* backing() const { return backing_; }
  /// No row is more recent than this.
  std::uint64_t newest() const { return complete() ? newest_ : ~std::uint64_t{0}; }
  std::size_t bytes() const;

  const Row& operator[](RowId id) const { return rows_[id]; }
  [[gnu::always_inline]] RowId find(Value identity, Moment moment = Moment::now) {
    if (!complete()) [[unlikely]]
      load(identity);
    return by_identity_.find(identity,
                             [&](RowId id) { return rows_[id].identity() == identity && rows_[id].is(moment); });
  }
  /// The row of this very fact if it is there now, or was at some time in this step.
  RowId find_recent(Value value, Value key);
  void prefetch(Value identity) const { by_identity_.prefetch(identity); }
  /// The second stage, some time after prefetch().
  void prefetch_row(Value identity) const {
    if (const RowId id = by_identity_.first(identity); id != kNoRow) store::prefetch(&rows_[id]);
  }
  /// The same after HashIndex::prefetch().
  void prefetch_first(Index& index, std::span<const Value> keys) {
    if (const auto entry = index.chains.first(keys); entry != HashIndex::kEnd) prefetch_entry(index.chains, entry);
  }
  /// Starts to bring the content of these rows' values into the cache.
  void prefetch_values(std::span<const RowId> ids) const;

  /// Visits the rows that have any of the flags in `mask`, until `visit` gives false. `visit` may add rows.
  template <class Visit>
  bool for_each(std::uint8_t mask, Visit visit);
  template <class Visit>
  bool for_each(Moment moment, Visit visit) {
    return for_each(static_cast<std::uint8_t>(moment), visit);
  }
  /// Likewise, over at least the rows that have `keys` at the index's paths.
  template <class Visit>
  bool for_each_at(Index& index, std::span<const Value> keys, std::uint8_t mask, Visit visit);
  /// How many rows for_each_at() would look at, or `most` if that is less.
  std::size_t count_at(Index& index, std::span<const Value> keys, std::size_t most);
  /// Loads all rows and brings `index` up to date with them. `file` adds one row to it.
  void update(const std::shared_ptr<OrderedIndex>& index, FunctionRef<void(RowId)> file);

  /// Lives as long as the table.
  Index& index(const std::vector<Path>& paths);
  /// The start of the chain for `keys`, newest first.
  HashIndex::Entry newest_at(Index& index, std::span<const Value> keys);
  /// About how many rows one probe of `index` gives.
  double fanout(Index& index);

  // Changing.

  /// Adds a row that is there now. No row with its identity may be. `row.flags` says only whether it is given.
  RowId insert(Row row);
  /// Takes a row away, or brings back one that went in this step. A row that goes is no longer given.
  void set_present(RowId id, bool present);
  void set_given(RowId id, bool given, Value origin = Value::none());
  void set_supports(RowId id, std::uint32_t supports);
  void reserve(std::size_t more);

  // History.

  /// The rows whose flags were set in this step. Some may be as they were.
  std::span<const RowId> step_rows() const {
    return step_rows_.empty() ? created().subspan(created_before_step_) : std::span<const RowId>(step_rows_);
  }
  void end_step();

  struct Logged {
    RowId id;
    Row before;
  };
  /// The rows from before this transaction that it has touched, as they were.
  std::span<const Logged> logged() const { return {logged_.data(), logged_.size()}; }
  /// The rows made in this transaction. Some may have gone again.
  std::span<const RowId> created() const { return {created_.data(), created_.size()}; }
  /// Call only between steps.
  void commit();
  void rollback();

  /// Passes every value that it holds to `keep`. Call only between transactions.
  void mark(const std::function<void(Value)>& keep);
  /// The same for what its indexes hold, and not its rows.
  void mark_indexes(const std::function<void(Value)>& keep);

  /// Gives the empty `fork`, whose pool has the same words, the same rows without copying them. Either table copies
  /// them before it first changes, and until then they share each hash index that either builds. Call only between
  /// transactions, when all rows are loaded.
  void share_with(FactTable& fork);

  // Standing in for a store.

  /// Forgets all rows. With a backing, which must outlive it, the table is from then on a cache of `size` facts.
  void reset(FactBacking* backing = nullptr, std::size_t size = 0, bool keyed = false);
  /// Makes a table that holds all its rows a cache of `backing`.
  void back_with(FactBacking* backing);
  /// Takes in a stored row, unless it is already here or this transaction has removed it. `row.flags` says only
  /// whether it is given.
  void admit(Row row);
  void mark_complete() { complete_ = true; }
  /// Takes in a row as though it had been there since before this step, and logs it as made by this transaction.
  void insert_unnoticed(Row row);

 private:
  static constexpr std::size_t kFewRows = 8;

  class SharedIndexes;

  auto identities() const {
    return [this](RowId id) { return rows_[id].identity(); };
  }
  bool has_loaded(Value identity) const;
  void load(Value identity);
  void prefetch_entry(const HashIndex& chains, HashIndex::Entry entry) const {
    chains.prefetch(entry);
    store::prefetch(&rows_[chains.row(entry)]);
  }
  template <class Visit>
  bool for_each_loaded(std::uint8_t mask, Visit visit);
  template <class Visit>
  bool for_each_in_chain(HashIndex& chains, std::span<const Value> keys, std::uint8_t mask, Visit visit);
  void before_writing() {
    if (is_shared_) [[unlikely]]
      unshare();
  }
  void unshare();
  /// Gives `index` what a table with the same rows has built, or else builds it if `must`.
  void take_or_fill(Index& index, bool must);
  void fill(Index& index);
  RowId place(const Row& row);
  void link(RowId id);
  void unlink(RowId id);
  Row& touch(RowId id);
  Row& touch_in_step(RowId id);
  void load_at(const Index& index, std::span<const Value> keys);
  void build(Index& index);
  double sample_fanout(const Index& index) const;
  void forget_log();
  std::span<const Row> rows() const { return {rows_.data(), rows_.size()}; }

  Pool& pool_;
  BigVector<Row> rows_;
  BigVector<RowId> free_;
  WordIndex by_identity_;
  std::vector<std::unique_ptr<Index>> indexes_;
  std::vector<std::shared_ptr<OrderedIndex>> ordered_;
  std::size_t size_ = 0;
  std::size_t committed_size_ = 0;
  std::uint64_t newest_ = 0;
  bool keyed_ = false;
  bool committed_keyed_ = false;
  bool is_shared_ = false;
  std::shared_ptr<SharedIndexes> shared_indexes_;

  BigVector<RowId> created_;
  std::size_t created_before_step_ = 0;
  BigVector<RowId> step_rows_;  // empty while the step has only made rows, which are then the last of `created_`
  BigVector<Logged> logged_;

  FactBacking* backing_ = nullptr;
  bool complete_ = true;
  std::unordered_set<Value, ValueHash> removed_;  // stored identities that this transaction has unlinked
};

template <class Visit>
[[gnu::always_inline]] inline bool FactTable::for_each_in_chain(HashIndex& chains, std::span<const Value> keys,
                                                                std::uint8_t mask, Visit visit) {
  for (auto entry = chains.first(keys); entry != HashIndex::kEnd; entry = chains.next(entry)) {
    const RowId id = chains.row(entry);
    if (const auto next = chains.next(entry); next != HashIndex::kEnd) prefetch_entry(chains, next);
    if ((rows_[id].flags & mask) != 0 && !visit(id)) return false;
  }
  return true;
}

template <class Visit>
bool FactTable::for_each_loaded(std::uint8_t mask, Visit visit) {
  // After much churn most rows are empty, and the chain of all rows passes over them.
  if (rows_.size() > 4 * by_identity_.size() + 8 * kFewRows) {
    Index& all = index({});
    build(all);
    return for_each_in_chain(all.chains, {}, mask, visit);
  }
  for (RowId id = 0, end = static_cast<RowId>(rows_.size()); id < end; ++id) {
    if ((rows_[id].flags & mask) != 0 && !visit(id)) return false;
  }
  return true;
}

template <class Visit>
bool FactTable::for_each(std::uint8_t mask, Visit visit) {
  if (!complete()) backing_->load_all(*this);
  return for_each_loaded(mask, visit);
}

template <class Visit>
[[gnu::always_inline]] inline bool FactTable::for_each_at(Index& index, std::span<const Value> keys, std::uint8_t mask,
                                                          Visit visit) {
  if (!complete()) load_at(index, keys);
  if (!index.built) {
    // One scan is cheaper than building an index, so that waits for the second probe.
    if (rows_.size() <= kFewRows || !(is_shared_ || std::exchange(index.asked, true)))
      return for_each_loaded(mask, visit);
    build(index);
  }
  return for_each_in_chain(index.chains, keys, mask, visit);
}

}  // namespace jertl::store
