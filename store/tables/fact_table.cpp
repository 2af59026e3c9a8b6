// A FactTable's rows and their history.
#include "store/tables/fact_table.hpp"

#include <algorithm>

#include "store/base/faults.hpp"
#include "store/base/prefetch.hpp"
#include "store/tables/ordered_index.hpp"

namespace jertl::store {
namespace {

/// The flags of a row that no step is changing.
std::uint8_t settled_flags(bool given) {
  return Row::kBefore | Row::kNow | (given ? Row::kGivenBefore | Row::kGivenNow : 0);
}

}  // namespace

FactTable::FactTable(Pool& pool) : pool_(pool) {}
FactTable::~FactTable() = default;

std::size_t FactTable::bytes() const {
  std::size_t total = rows_.size() * sizeof(Row) + by_identity_.bytes();
  for (const auto& index : indexes_) total += index->chains.bytes();
  for (const auto& index : ordered_) total += index->bytes();
  return total;
}

bool FactTable::has_loaded(Value identity) const {
  return by_identity_.find(identity, [&](RowId id) { return rows_[id].identity() == identity; }) != kNoRow;
}

void FactTable::load(Value identity) {
  if (!has_loaded(identity)) backing_->load(*this, identity);
}

RowId FactTable::find_recent(Value value, Value key) {
  const Value identity = key.is_none() ? value : key;
  if (!complete()) load(identity);
  RowId found = kNoRow;
  by_identity_.find(identity, [&](RowId id) {
    const Row& row = rows_[id];
    if (row.value != value || row.key != key) return false;
    if (found == kNoRow || row.is(Moment::now)) found = id;
    return row.is(Moment::now);
  });
  return found;
}

void FactTable::prefetch_values(std::span<const RowId> ids) const {
  for (const RowId id : ids) store::prefetch(&rows_[id]);
  for (const RowId id : ids) pool_.prefetch_node(rows_[id].value);
  for (const RowId id : ids) pool_.prefetch_elements(rows_[id].value);
}

RowId FactTable::place(const Row& row) {
  before_writing();
  RowId id = 0;
  if (free_.empty()) {
    if (rows_.size() >= kNoRow - 2) throw LimitPassed("one kind cannot hold more than 4 billion facts");
    id = static_cast<RowId>(rows_.size());
    rows_.push_back(row);
  } else {
    id = free_.back();
    free_.pop_back();
    rows_[id] = row;
  }
  return id;
}

void FactTable::link(RowId id) {
  Row& row = rows_[id];
  by_identity_.insert(row.identity(), id, identities());
  row.set(Row::kLinked, true);
  newest_ = std::max<std::uint64_t>(newest_, row.recency);
  for (const auto& index : indexes_) {
    if (index->built) index->chains.insert(id, rows());
  }
  for (const auto& index : ordered_) index->note(id);
}

void FactTable::unlink(RowId id) {
  by_identity_.erase(rows_[id].identity(), id);
  rows_[id].set(Row::kLinked, false);
  for (const auto& index : indexes_) index->chains.erase(id);
  for (const auto& index : ordered_) index->note(id);
}

RowId FactTable::insert(Row row) {
  row.flags = (row.flags & Row::kGivenNow) | Row::kNow | Row::kInStep | Row::kInLog;
  const RowId id = place(row);
  created_.push_back(id);
  if (!step_rows_.empty()) step_rows_.push_back(id);
  keyed_ = !row.key.is_none();
  ++size_;
  link(id);
  return id;
}

void FactTable::insert_unnoticed(Row row) {
  const bool given = row.is_given();
  rows_[insert(row)].flags |= settled_flags(given);
}

void FactTable::admit(Row row) {
  if (has_loaded(row.identity()) || removed_.contains(row.identity())) return;
  row.flags = settled_flags(row.is_given());
  link(place(row));
}

void FactTable::reserve(std::size_t more) {
  constexpr std::size_t kWorthReserving = 1024;
  if (more < kWorthReserving || more < rows_.size()) return;
  before_writing();
  rows_.reserve(rows_.size() + more);
  by_identity_.reserve(by_identity_.size() + more, identities());
}

Row& FactTable::touch(RowId id) {
  before_writing();
  Row& row = rows_[id];
  if (!row.has(Row::kInLog)) {
    logged_.push_back({id, row});
    row.set(Row::kInLog, true);
  }
  return row;
}

Row& FactTable::touch_in_step(RowId id) {
  Row& row = touch(id);
  if (!row.has(Row::kInStep)) {
    if (step_rows_.empty()) step_rows_.append(step_rows());
    step_rows_.push_back(id);
    row.set(Row::kInStep, true);
  }
  return row;
}

void FactTable::set_present(RowId id, bool present) {
  if (rows_[id].is(Moment::now) == present) return;
  Row& row = touch_in_step(id);
  row.set(Row::kNow, present);
  if (present) {
    ++size_;
    keyed_ = !row.key.is_none();
  } else {
    --size_;
    row.set(Row::kGivenNow, false);
  }
}

void FactTable::set_given(RowId id, bool given, Value origin) {
  Row& row = touch_in_step(id);
  row.set(Row::kGivenNow, given);
  row.origin = origin;
}

void FactTable::set_supports(RowId id, std::uint32_t supports) {
  if (rows_[id].supports != supports) touch(id).supports = supports;
}

void FactTable::end_step() {
  for (const RowId id : step_rows()) {
    Row& row = rows_[id];
    const bool present = row.is(Moment::now);
    row.flags = (row.flags & (Row::kLinked | Row::kInLog)) | (present ? settled_flags(row.is_given()) : 0);
    if (present) continue;
    if (!complete()) removed_.insert(row.identity());
    unlink(id);
  }
  step_rows_.clear_and_trim();
  created_before_step_ = created_.size();
}

void FactTable::commit() {
  const auto settle = [this](RowId id) {
    rows_[id].set(Row::kInLog, false);
    if (!rows_[id].is(Moment::now)) free_.push_back(id);
  };
  for (const Logged& entry : logged_) settle(entry.id);
  for (const RowId id : created_) settle(id);
  committed_size_ = size_;
  committed_keyed_ = keyed_;
  forget_log();
}

void FactTable::rollback() {
  if (logged_.empty() && created_.size() == rows_.size() && committed_size_ == 0) {
    reset(backing_);
    return;
  }
  for (const RowId id : created_) {
    if (rows_[id].has(Row::kLinked)) unlink(id);
    rows_[id].flags = 0;
    free_.push_back(id);
  }
  for (const auto& [id, before] : logged_) {
    const bool linked = rows_[id].has(Row::kLinked);
    rows_[id] = before;
    if (!linked) link(id);
  }
  size_ = committed_size_;
  keyed_ = committed_keyed_;
  forget_log();
}

void FactTable::forget_log() {
  step_rows_.clear_and_trim();
  created_.clear_and_trim();
  created_before_step_ = 0;
  logged_.clear_and_trim();
  if (!removed_.empty()) removed_ = {};
  for (const auto& index : indexes_) index->chains.end_transaction();
}

void FactTable::mark(const std::function<void(Value)>& keep) {
  for (const Row& row : rows_) {
    if (!row.is(Moment::now)) continue;
    keep(row.value);
    if (!row.key.is_none()) keep(row.key);
    if (!row.origin.is_none()) keep(row.origin);
  }
  mark_indexes(keep);
}

void FactTable::mark_indexes(const std::function<void(Value)>& keep) {
  for (const auto& index : indexes_) {
    constexpr std::size_t kFewKeys = 1024;
    const std::span<const Value> made = index->chains.made_keys();
    if (made.size() <= 2 * index->chains.entries() * index->chains.paths().size() + kFewKeys) {
      for (const Value key : made) keep(key);
      continue;
    }
    index->chains.clear();
    index->built = false;
  }
  std::erase_if(ordered_, [](const auto& index) { return index.use_count() == 1; });
  for (const auto& index : ordered_) index->mark(keep);
}

void FactTable::reset(FactBacking* backing, std::size_t size, bool keyed) {
  shared_indexes_.reset();
  is_shared_ = false;
  rows_.clear_and_trim();
  free_.clear_and_trim();
  by_identity_.clear();
  for (const auto& index : indexes_) {
    if (index->built) index->chains.clear();
    index->built = index->asked = false;
  }
  for (const auto& index : std::exchange(ordered_, {})) index->clear();
  forget_log();
  size_ = committed_size_ = size;
  keyed_ = committed_keyed_ = keyed;
  newest_ = 0;
  backing_ = backing;
  complete_ = size == 0;
}

void FactTable::back_with(FactBacking* backing) {
  backing_ = backing;
  complete_ = true;
}

}  // namespace jertl::store
