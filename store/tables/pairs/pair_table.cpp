#include "store/tables/pairs/pair_table.hpp"

#include <algorithm>
#include <utility>

#include "store/tables/ids/accumulator.hpp"
#include "store/tables/pairs/pair_cache.hpp"
#include "store/tables/pairs/pair_history.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

PairTable::PairTable()
    : step_(std::make_unique<PairHistory>()),
      transaction_(std::make_unique<PairHistory>()),
      cache_(std::make_unique<PairCache>(*transaction_)) {}
PairTable::PairTable(PairTable&&) noexcept = default;
PairTable& PairTable::operator=(PairTable&&) noexcept = default;
PairTable::~PairTable() = default;

std::size_t PairTable::size(Moment moment) const {
  return moment == Moment::now ? cache_->size() : step_->first_size();
}

std::size_t PairTable::distinct(int column) const { return cache_->distinct(column); }

bool PairTable::contains(Value first, Value second, Moment moment) const {
  if (size(moment) == 0) return false;
  const IdPair pair{cache_->find(first), cache_->find(second)};
  if (pair[0] == kNoId || pair[1] == kNoId) return false;
  if (moment == Moment::now) return cache_->contains(pair);
  return cache_->contains(pair) ? !step_->added().contains(pair) : step_->removed().contains(pair);
}

bool PairTable::visit_group(int column, Id key, const IdSet& members, PairVisitor visit) const {
  const Domain& values = domain();
  const Value fixed = values.value(key);
  if (column == 0) return members.all_of([&](Id member) { return visit(fixed, values.value(member)); });
  return members.all_of([&](Id member) { return visit(values.value(member), fixed); });
}

bool PairTable::visit_log(const PairLog& log, PairVisitor visit) const {
  const int column = log.ready_column();
  return std::ranges::all_of(log.groups(column),
                             [&](const auto& group) { return visit_group(column, group.first, group.second, visit); });
}

bool PairTable::for_each(Moment moment, PairVisitor visit) const {
  if (size(moment) == 0) return true;
  const int column = cache_->ready_column();
  const GroupArray& all = groups(column);
  const bool looks_back = moment == Moment::before && step_->added().size() != 0;
  for (Id key = 0; key < all.size(); ++key) {
    if (all[key].empty()) continue;
    const bool went_on = looks_back
                             ? visit_group(column, key, all[key].without(step_->added().group(column, key)), visit)
                             : visit_group(column, key, all[key], visit);
    if (!went_on) return false;
  }
  return moment == Moment::now || visit_log(step_->removed(), visit);
}

bool PairTable::for_each_with(int column, Value key, Moment moment, ValueVisitor visit) const {
  const Id id = size(moment) == 0 ? kNoId : cache_->find(key);
  if (id == kNoId) return true;
  const auto visit_member = [&, &values = domain()](Id member) { return visit(values.value(member)); };
  if (moment == Moment::now) return cache_->group(column, id).all_of(visit_member);
  const IdSet& added = step_->added().group(column, id);
  return cache_->group(column, id).all_of([&](Id member) { return added.contains(member) || visit_member(member); }) &&
         step_->removed().group(column, id).all_of(visit_member);
}

// Each group is renumbered by the rank of its values, which sorts it without comparing any.
bool PairTable::for_each_sorted(const Pool& pool, int first_column, PairVisitor visit) const {
  const GroupArray& all = groups(first_column);
  std::vector<Value> sorted(domain().values().begin(), domain().values().end());
  std::ranges::sort(sorted, [&](Value left, Value right) { return std::is_lt(pool.compare(left, right)); });
  std::vector<Id> ranks(sorted.size());
  for (Id rank = 0; rank < sorted.size(); ++rank) ranks[domain().find(sorted[rank])] = rank;

  Accumulator scratch(sorted.size());
  return std::ranges::all_of(sorted, [&](Value key) {
    const Id id = domain().find(key);
    return id >= all.size() || renumber(all[id], ranks, scratch).all_of([&](Id rank) {
      return first_column == 0 ? visit(key, sorted[rank]) : visit(sorted[rank], key);
    });
  });
}

bool PairTable::set(Id first, Id second, bool present) {
  const IdPair pair{first, second};
  if (first == kNoId || second == kNoId || cache_->contains(pair) == present) return false;
  transaction_->record(pair, present);
  step_->record(pair, present);
  cache_->set(pair, present);
  return true;
}

bool PairTable::insert(Value first, Value second) {
  const Id first_id = cache_->domain().add(first);
  return set(first_id, cache_->domain().add(second), true);
}

bool PairTable::erase(Value first, Value second) {
  const Id first_id = cache_->find(first);
  return set(first_id, cache_->find(second), false);
}

bool PairTable::replace(const Domain& domain, int column, std::vector<IdSet> groups) {
  const GroupArray& old_groups = cache_->groups(column);
  groups = translate(std::move(groups), domain, cache_->domain());
  const bool is_first_load = size() == 0 && step_->started_empty() && transaction_->started_empty();
  if (!is_first_load && !record_difference(column, old_groups, groups)) return false;
  cache_->assign(column, std::move(groups));
  return !is_first_load || size() != 0;
}

bool PairTable::record_difference(int column, const std::vector<IdSet>& before, const std::vector<IdSet>& after) {
  const IdSet none;
  bool differs = false;
  for (Id key = 0; key < std::max(before.size(), after.size()); ++key) {
    const IdSet& old_members = key < before.size() ? before[key] : none;
    const IdSet& new_members = key < after.size() ? after[key] : none;
    const IdSet added = new_members.without(old_members);
    if (added.empty() && old_members.size() == new_members.size()) continue;
    const IdSet removed = old_members.without(new_members);
    transaction_->record(column, key, added, removed);
    step_->record(column, key, added, removed);
    differs = true;
  }
  return differs;
}

bool PairTable::clear() { return replace({}, cache_->ready_column(), {}); }

const PairHistory& PairTable::history(Since since) const { return since == Since::step ? *step_ : *transaction_; }

std::size_t PairTable::added_count(Since since) const {
  return history(since).started_empty() ? size() : history(since).added().size();
}

std::size_t PairTable::removed_count(Since since) const { return history(since).removed().size(); }

bool PairTable::for_each_added(Since since, PairVisitor visit) const {
  return history(since).started_empty() ? for_each(Moment::now, visit) : visit_log(history(since).added(), visit);
}

bool PairTable::for_each_removed(Since since, PairVisitor visit) const {
  return visit_log(history(since).removed(), visit);
}

void PairTable::end_step() { *step_ = PairHistory(size()); }

void PairTable::start_transaction() {
  *transaction_ = PairHistory(size());
  end_step();
}

void PairTable::commit() {
  start_transaction();
  cache_->tidy();
}

void PairTable::rollback() {
  cache_->undo();
  commit();
}

const Domain& PairTable::domain() const { return cache_->domain(); }

const std::vector<IdSet>& PairTable::groups(int column) const { return cache_->groups(column); }

std::vector<Id> PairTable::changed_keys(int column) const {
  std::vector<Id> keys;
  if (transaction_->started_empty()) {
    const GroupArray& all = groups(column);
    for (Id key = 0; key < all.size(); ++key) {
      if (!all[key].empty()) keys.push_back(key);
    }
    return keys;
  }
  for (const PairLog* log : {&transaction_->added(), &transaction_->removed()}) {
    for (const auto& [key, members] : log->groups(column)) {
      if (!members.empty()) keys.push_back(key);
    }
  }
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

void PairTable::for_each_changed_group(int column, FunctionRef<void(Id, const IdSet&)> visit) const {
  const std::vector<Id> keys = changed_keys(column);
  for (const Id key : keys) cache_->group(column, key);
  for (const Id key : keys) visit(key, cache_->group(column, key));
}

void PairTable::mark(const std::function<void(Value)>& keep) const { std::ranges::for_each(domain().values(), keep); }

std::size_t PairTable::bytes() const { return cache_->bytes(); }

void PairTable::attach(PairBacking& backing) { cache_->attach(backing); }

void PairTable::forget() {
  cache_->forget();
  start_transaction();
}

}  // namespace jertl::store
