#include "store/tables/tuples/tuple_table.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

void mark_ids(const Grouping& groups, Accumulator& used) {
  for (Grouping::Group group = 0; group < groups.groups(); ++group) {
    if (groups.members(group).empty()) continue;
    used.add(groups.members(group).span());
    for (unsigned at = 0; at < groups.key_width(); ++at) used.add(groups.key(group)[at]);
  }
}

}  // namespace

void TupleTable::History::restart(std::size_t size) {
  first_size = size;
  added = Tuples(added.width());
  removed = Tuples(added.width());
}

void TupleTable::History::record(const Id* tuple, bool is_added) {
  if (first_size != 0 && !(is_added ? removed : added).erase(tuple)) (is_added ? added : removed).insert(tuple);
}

void TupleTable::History::record(Tuples& more_added, Tuples& more_removed) {
  if (first_size == 0) return;
  Tuples net_added = more_added.without(removed);
  Tuples net_removed = more_removed.without(added);
  net_added.insert_all(added.without(more_removed));
  net_removed.insert_all(removed.without(more_added));
  added = std::move(net_added);
  removed = std::move(net_removed);
}

double TupleTable::fanout(Columns known) {
  const auto size = static_cast<double>(size_);
  if (known == 0 || size_ == 0) return size;
  if (known == all_columns(width())) return 0.5;
  if (!complete_) return std::pow(size, 1 - static_cast<double>(std::popcount(known)) / width());
  return std::max(1.0, size / tuples_.statistics().distinct(known));
}

bool TupleTable::prepare(Columns known, const Value* wanted, IdTuple& ids) {
  bool has_ids = true;
  for_each_column(known, [&](unsigned column) {
    ids[column] = complete_ ? domain_.find(wanted[column]) : domain_.add(wanted[column]);
    has_ids = has_ids && ids[column] != kNoId;
  });
  if (!complete_) load(known, wanted, ids);
  return has_ids;
}

// Any one group holds all that is wanted. Of several, one that has been met before is likely to be a large one.
void TupleTable::load(Columns known, const Value* wanted, const IdTuple& ids) {
  const Columns usable = known & backing_->columns();
  if (usable == 0) {
    whole();
    return;
  }
  const auto group_of = [&](unsigned column) { return std::uint64_t{column} << 32 | ids[column]; };
  bool is_loaded = false;
  for_each_column(usable, [&](unsigned column) { is_loaded = is_loaded || loaded_.contains(group_of(column)); });
  if (is_loaded) return;
  const auto column = static_cast<unsigned>(std::countr_zero(usable));
  backing_->load(column, wanted[column], [this](const Value* tuple) { return admit(tuple); });
  loaded_.insert(group_of(column));
}

Tuples& TupleTable::whole() {
  if (!complete_) {
    backing_->load_all([this](const Value* tuple) { return admit(tuple); });
    complete_ = true;
    loaded_ = {};
  }
  return tuples_;
}

bool TupleTable::admit(const Value* tuple) {
  IdTuple ids;
  for (unsigned column = 0; column < width(); ++column) ids[column] = domain_.add(tuple[column]);
  if (!transaction_.removed.contains(ids.data())) tuples_.insert(ids.data());
  return true;
}

bool TupleTable::visit_values(const Id* tuple, TupleVisitor visit) const {
  ValueTuple values;
  for (unsigned column = 0; column < width(); ++column) values[column] = domain_.value(tuple[column]);
  return visit(values.data());
}

bool TupleTable::contains(const Value* tuple, Moment moment) {
  return !for_each(all_columns(width()), tuple, moment, [](const Value*) { return false; });
}

bool TupleTable::for_each(Columns known, const Value* wanted, Moment moment, TupleVisitor visit) {
  IdTuple ids;
  if (size(moment) == 0 || !prepare(known, wanted, ids)) return true;
  const bool is_past = moment == Moment::before;
  const auto visit_present = [&](const Id* tuple) {
    return (is_past && step_.added.contains(tuple)) || visit_values(tuple, visit);
  };
  if (!tuples_.for_each(known, ids.data(), visit_present, !complete_)) return false;
  return !is_past ||
         step_.removed.for_each(known, ids.data(), [&](const Id* tuple) { return visit_values(tuple, visit); });
}

bool TupleTable::for_each_sorted(const Pool& pool, TupleVisitor visit) {
  const unsigned last = width() - 1;
  const Grouping& groups = whole().grouping(tuples_.whole_layout(last));
  Accumulator scratch(domain_.size());
  mark_ids(groups, scratch);
  std::vector<Id> by_rank;
  scratch.take().for_each([&](Id id) { by_rank.push_back(id); });
  std::ranges::sort(by_rank,
                    [&](Id one, Id other) { return pool.compare(domain_.value(one), domain_.value(other)) < 0; });
  std::vector<Id> ranks(domain_.size());
  for (Id rank = 0; rank < by_rank.size(); ++rank) ranks[by_rank[rank]] = rank;

  std::vector<Grouping::Group> order(groups.groups());
  std::iota(order.begin(), order.end(), 0);
  const auto rank_of = [&](Id id) { return ranks[id]; };
  std::ranges::sort(order, [&](Grouping::Group one, Grouping::Group other) {
    return std::ranges::lexicographical_compare(std::span(groups.key(one), last), std::span(groups.key(other), last),
                                                {}, rank_of, rank_of);
  });
  ValueTuple tuple;
  return std::ranges::all_of(order, [&](Grouping::Group group) {
    for (unsigned column = 0; column < last; ++column) tuple[column] = domain_.value(groups.key(group)[column]);
    groups.members(group).for_each([&](Id id) { scratch.add(ranks[id]); });
    return scratch.take().all_of([&](Id rank) {
      tuple[last] = domain_.value(by_rank[rank]);
      return visit(tuple.data());
    });
  });
}

void TupleTable::record(const Id* tuple, bool is_added) {
  size_ += is_added ? 1 : -1;
  transaction_.record(tuple, is_added);
  step_.record(tuple, is_added);
}

bool TupleTable::insert(const Value* tuple) {
  IdTuple ids;
  for (unsigned column = 0; column < width(); ++column) ids[column] = domain_.add(tuple[column]);
  if (!complete_) load(all_columns(width()), tuple, ids);
  if (!tuples_.insert(ids.data())) return false;
  record(ids.data(), true);
  return true;
}

bool TupleTable::erase(const Value* tuple) {
  IdTuple ids;
  if (size_ == 0 || !prepare(all_columns(width()), tuple, ids) || !tuples_.erase(ids.data())) return false;
  record(ids.data(), false);
  return true;
}

void TupleTable::replace(Tuples tuples) {
  if (step_.first_size != 0 || transaction_.first_size != 0) {
    Tuples added = tuples.without(whole());
    Tuples removed = tuples_.without(tuples);
    if (added.empty() && removed.empty()) return;
    transaction_.record(added, removed);
    step_.record(added, removed);
  }
  tuples_ = std::move(tuples);
  size_ = tuples_.size();
}

std::size_t TupleTable::added_count(Since since) const {
  return history(since).first_size == 0 ? size_ : history(since).added.size();
}

bool TupleTable::for_each_added(Since since, TupleVisitor visit) {
  Tuples& added = history(since).first_size == 0 ? tuples_ : history(since).added;
  return added.for_each([&](const Id* tuple) { return visit_values(tuple, visit); });
}

bool TupleTable::for_each_removed(Since since, TupleVisitor visit) {
  return history(since).removed.for_each([&](const Id* tuple) { return visit_values(tuple, visit); });
}

void TupleTable::commit() {
  assert(!complete_ || tuples_.size() == size_);
  if (size_ == 0) {
    tuples_ = Tuples(width());
    complete_ = true;
    loaded_ = {};
  }
  tuples_.tidy();
  step_.restart(size_);
  transaction_.restart(size_);
}

void TupleTable::rollback() {
  size_ = transaction_.first_size;
  transaction_.added.for_each([this](const Id* tuple) { return tuples_.erase(tuple); });
  transaction_.removed.for_each([this](const Id* tuple) { return tuples_.insert(tuple); });
  if (size_ == 0) tuples_ = Tuples(width());
  commit();
}

void TupleTable::mark(Accumulator& used) {
  if (!tuples_.empty()) mark_ids(tuples_.whole(), used);
  for (const std::uint64_t group : loaded_) used.add(static_cast<Id>(group));
}

void TupleTable::forget() {
  size_ = backing_ != nullptr ? backing_->size() : 0;
  complete_ = size_ == 0;
  tuples_ = Tuples(width());
  loaded_ = {};
  commit();
}

}  // namespace jertl::store
