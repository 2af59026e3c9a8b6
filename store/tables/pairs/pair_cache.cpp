#include "store/tables/pairs/pair_cache.hpp"

#include <algorithm>
#include <utility>

#include "store/tables/ids/accumulator.hpp"

namespace jertl::store {

void PairCache::Side::change(Id key, FunctionRef<void(IdSet&)> edit) {
  if (key >= groups.size()) groups.resize(key + std::size_t{1});
  IdSet& members = groups[key];
  const std::size_t old_bytes = members.bytes();
  const bool was_empty = members.empty();
  edit(members);
  set_bytes = set_bytes - old_bytes + members.bytes();
  occupied = occupied + (was_empty ? 1 : 0) - (members.empty() ? 1 : 0);
}

void PairCache::Side::put(Id key, IdSet members) {
  change(key, [&](IdSet& held) { held = std::move(members); });
}

std::size_t PairCache::distinct(int column) const {
  constexpr std::size_t kUsualGroupSize = 8;
  const std::size_t guess = is_whole() ? std::min(size_, domain_.size()) : size_ / kUsualGroupSize;
  return std::max<std::size_t>(1, sides_[column].whole ? sides_[column].occupied : guess);
}

const IdSet& PairCache::group(int column, Id key) {
  Side& side = sides_[column];
  if (!side.holds(key)) {
    if (is_whole()) {
      fill_from_other_side(column);
    } else {
      load(column, key, backing_->load_group(column, domain_.value(key)));
    }
  }
  return key < side.groups.size() ? side.groups[key] : no_members_;
}

const GroupArray& PairCache::groups(int column) {
  if (!is_whole()) load_all();
  if (!sides_[column].whole) fill_from_other_side(column);
  return sides_[column].groups;
}

bool PairCache::contains(IdPair pair) {
  const int column = !sides_[0].holds(pair[0]) && sides_[1].holds(pair[1]) ? 1 : 0;
  return group(column, pair[column]).contains(pair[1 - column]);
}

void PairCache::set(IdPair pair, bool present) {
  for (const int column : {0, 1}) {
    if (!sides_[column].holds(pair[column])) continue;
    const Id member = pair[1 - column];
    sides_[column].change(pair[column], [&](IdSet& set) { present ? set.insert(member) : set.erase(member); });
  }
  size_ = present ? size_ + 1 : size_ - 1;
}

void PairCache::assign(int column, GroupArray groups) {
  sides_ = {};
  Side& side = sides_[column];
  side.groups = std::move(groups);
  side.whole = true;
  size_ = 0;
  for (const IdSet& members : side.groups) {
    size_ += members.size();
    side.occupied += members.empty() ? 0 : 1;
    side.set_bytes += members.bytes();
  }
}

void PairCache::undo() {
  if (uncommitted_.started_empty()) return drop(0);
  for (const int column : {0, 1}) {
    Side& side = sides_[column];
    if (!side.whole && side.loaded.empty()) continue;
    for (const auto& group : uncommitted_.added().groups(column)) {
      if (side.holds(group.first)) side.change(group.first, [&](IdSet& set) { set = set.without(group.second); });
    }
    for (const auto& group : uncommitted_.removed().groups(column)) {
      if (side.holds(group.first)) side.change(group.first, [&](IdSet& set) { set.insert_all(group.second); });
    }
  }
  size_ = uncommitted_.first_size();
}

void PairCache::forget() {
  if (backing_ != nullptr) drop(backing_->size());
}

// Each test can pass again only after many changes, which pay for the work.
void PairCache::tidy() {
  constexpr std::size_t kSpareIds = 256;
  if (tidy_domain_size_ == 0) tidy_domain_size_ = domain_.size();
  const bool mostly_unused = domain_.size() > 4 * size_ + kSpareIds;
  if (size_ == 0 || (mostly_unused && !is_whole())) {
    drop(size_);
  } else if (is_whole() && (mostly_unused || domain_.size() > 2 * tidy_domain_size_ + kSpareIds)) {
    compact();
  }
}

std::size_t PairCache::bytes() const {
  std::size_t total = domain_.bytes();
  for (const Side& side : sides_) total += side.groups.capacity() * sizeof(IdSet) + side.set_bytes;
  return total;
}

void PairCache::drop(std::size_t stored_size) {
  domain_ = {};
  sides_ = {};
  sides_[0].whole = stored_size == 0;
  size_ = stored_size;
  tidy_domain_size_ = 0;
}

void PairCache::load(int column, Id key, std::span<const Value> stored) {
  std::vector<Id> ids = domain_.add_all(stored);
  std::ranges::sort(ids);
  Side& side = sides_[column];
  side.put(key, exchange_members(IdSet::from_sorted(ids), uncommitted_.removed().group(column, key),
                                 uncommitted_.added().group(column, key)));
  if (key >= side.loaded.size()) side.loaded.resize(domain_.size());
  side.loaded[key] = true;
}

void PairCache::load_all() {
  Side& side = sides_[0];
  backing_->load_all([&](Value value, std::span<const Value> stored) {
    const Id key = domain_.add(value);
    if (!side.holds(key)) load(0, key, stored);
  });
  for (const auto& group : uncommitted_.added().groups(0)) {
    if (!side.holds(group.first)) load(0, group.first, {});
  }
  side.whole = true;
}

// Groups that are loaded stay as they are, since a visitor may be reading one.
void PairCache::fill_from_other_side(int column) {
  GroupList turned = transpose(sides_[1 - column].groups, domain_.size());
  Side& side = sides_[column];
  side.groups.resize(domain_.size());
  for (std::size_t index = 0; index < turned.keys.size(); ++index) {
    if (!side.holds(turned.keys[index])) side.put(turned.keys[index], std::move(turned.sets[index]));
  }
  side.whole = true;
}

void PairCache::compact() {
  const int column = ready_column();
  const GroupArray& groups = sides_[column].groups;
  Accumulator scratch(domain_.size());
  for (Id key = 0; key < groups.size(); ++key) {
    if (groups[key].empty()) continue;
    scratch.add(key);
    scratch.add(groups[key]);
  }
  const IdSet used = scratch.take();
  tidy_domain_size_ = used.size();
  if (used.size() == domain_.size()) return;

  Domain smaller;
  std::vector<Id> new_ids(domain_.size());
  used.for_each([&](Id id) { new_ids[id] = smaller.add(domain_.value(id)); });
  GroupArray renumbered(smaller.size());
  for (Id key = 0; key < groups.size(); ++key) {
    if (!groups[key].empty()) renumbered[new_ids[key]] = renumber(groups[key], new_ids, scratch);
  }
  domain_ = std::move(smaller);
  assign(column, std::move(renumbered));
}

}  // namespace jertl::store
