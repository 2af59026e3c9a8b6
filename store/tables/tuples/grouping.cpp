#include "store/tables/tuples/grouping.hpp"

#include <algorithm>
#include <iterator>

namespace jertl::store {
namespace {

constexpr std::size_t kKeysAhead = 8;

}  // namespace

std::size_t Grouping::count() const {
  std::size_t tuples = 0;
  for (const IdSet& set : sets_) tuples += set.size();
  return tuples;
}

std::size_t Grouping::bytes() const {
  std::size_t total = keys_.size() * sizeof(Id) + sets_.size() * sizeof(IdSet) + slots_.bytes();
  for (const IdSet& set : sets_) total += set.bytes();
  for (const Index& index : indexes_) total += index.numbers->bytes();
  return total;
}

void Grouping::append_all(Grouping other) {
  keys_.append(other.keys_);
  sets_.insert(sets_.end(), std::make_move_iterator(other.sets_.begin()), std::make_move_iterator(other.sets_.end()));
}

void Grouping::hash_new_keys() {
  slots_.reserve(sets_.size());
  for (auto group = static_cast<Group>(slots_.size()); group < sets_.size(); ++group) {
    if (group + kKeysAhead < sets_.size()) slots_.prefetch(hash(key(group + kKeysAhead)));
    slots_.insert(hash(key(group)), group);
  }
}

Grouping::Group Grouping::add(const Id* key) {
  index_keys();
  const bool is_hashed = slots_.size() != 0;
  const std::uint32_t key_hash = is_hashed ? hash(key) : 0;
  if (const Group known = is_hashed ? look_up(key, key_hash) : search(key); known != kNoGroup) return known;
  const auto group = static_cast<Group>(sets_.size());
  append(key, {});
  if (is_hashed) slots_.insert(key_hash, group);
  return group;
}

BigVector<Grouping::Group> Grouping::add_keys_of(const Grouping& other) {
  BigVector<Group> found;
  found.reserve(other.groups());
  for (Group group = 0; group < other.groups(); ++group) {
    if (group + kKeysAhead < other.groups()) slots_.prefetch(hash(other.key(group + kKeysAhead)));
    found.push_back(add(other.key(group)));
  }
  return found;
}

bool Grouping::has_groups_by(Columns known) const {
  return std::ranges::any_of(indexes_, [known](const Index& index) { return index.numbers->layout_.key == known; });
}

const Grouping& Grouping::groups_by(Columns known) {
  auto index = std::ranges::find(indexes_, known, [](const Index& one) { return one.numbers->layout_.key; });
  if (index == indexes_.end()) index = indexes_.insert(index, {std::make_unique<Grouping>(Layout{known})});
  Grouping& numbers = *index->numbers;
  IdTuple tuple;
  IdTuple part;
  for (; index->groups < groups(); ++index->groups) {
    const auto group = static_cast<Group>(index->groups);
    place_columns(layout_.key, key(group), tuple.data());
    pick_columns(known, tuple.data(), part.data());
    numbers.members(numbers.add(part.data())).append(group);
  }
  numbers.index_keys();
  return numbers;
}

}  // namespace jertl::store
