#include "store/tables/pairs/pair_history.hpp"

#include <utility>

namespace jertl::store {

PairLog::Groups& PairLog::side(int column) const {
  if (std::optional<Groups>& ready = sides_[column]) return *ready;
  Groups turned;
  if (const std::optional<Groups>& other = sides_[1 - column]) {
    for (const auto& group : *other) group.second.for_each([&](Id member) { turned[member].insert(group.first); });
  }
  return sides_[column].emplace(std::move(turned));
}

const PairLog::Groups& PairLog::groups(int column) const { return side(column); }

const IdSet& PairLog::group(int column, Id key) const {
  if (size_ == 0) return no_members_;
  const Groups& groups = side(column);
  const auto found = groups.find(key);
  return found == groups.end() ? no_members_ : found->second;
}

bool PairLog::contains(IdPair pair) const {
  const int column = ready_column();
  return group(column, pair[column]).contains(pair[1 - column]);
}

void PairLog::insert(IdPair pair) {
  side(ready_column());
  for (const int column : {0, 1}) {
    if (sides_[column]) side(column)[pair[column]].insert(pair[1 - column]);
  }
  ++size_;
}

bool PairLog::erase(IdPair pair) {
  if (!contains(pair)) return false;
  for (const int column : {0, 1}) {
    if (sides_[column]) side(column)[pair[column]].erase(pair[1 - column]);
  }
  --size_;
  return true;
}

void PairLog::assign(int column, Id key, IdSet members) {
  const std::size_t old_size = group(column, key).size();
  if (old_size == 0 && members.empty()) return;
  IdSet& held = side(column)[key];
  held = std::move(members);
  size_ = size_ - old_size + held.size();
  sides_[1 - column].reset();
}

void PairHistory::record(IdPair pair, bool is_added) {
  if (started_empty()) return;
  if (!(is_added ? removed_ : added_).erase(pair)) (is_added ? added_ : removed_).insert(pair);
}

void PairHistory::record(int column, Id key, const IdSet& added, const IdSet& removed) {
  if (started_empty()) return;
  const IdSet& was_added = added_.group(column, key);
  const IdSet& was_removed = removed_.group(column, key);
  IdSet net_added = exchange_members(was_added, removed, added.without(was_removed));
  IdSet net_removed = exchange_members(was_removed, added, removed.without(was_added));
  added_.assign(column, key, std::move(net_added));
  removed_.assign(column, key, std::move(net_removed));
}

IdSet exchange_members(const IdSet& members, const IdSet& out, const IdSet& in) {
  IdSet result = members.without(out);
  result.insert_all(in);
  return result;
}

}  // namespace jertl::store
