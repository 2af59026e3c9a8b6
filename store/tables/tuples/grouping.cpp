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
  std::size_t total =
      keys_.size() * sizeof(Id) + sets_.size() * sizeof(IdSet) + slots_.bytes() + by_id_.size() * sizeof(Group);
  for (const IdSet& set : sets_) total += set.bytes();
  for (const Index& index : indexes_) total += index.numbers->bytes();
  return total;
}

void Grouping::append_all(Grouping other) {
  keys_.append(other.keys_);
  sets_.insert(sets_.end(), std::make_move_iterator(other.sets_.begin()), std::make_move_iterator(other.sets_.end()));
}

// The array gives way to the hash table only when it is four times as sparse as it must be to be chosen, so neither is
// made again and again.
void Grouping::index_new_keys() {
  constexpr std::size_t kIdsForEachGroup = 16;
  if (key_width_ == 1) {
    greatest_ = std::max(greatest_, *std::max_element(keys_.begin() + indexed_, keys_.end()));
    const bool is_dense = greatest_ < (by_id_.empty() ? 1 : 4) * kIdsForEachGroup * sets_.size();
    if (is_dense == by_id_.empty()) {
      by_id_ = {};
      slots_ = {};
      indexed_ = 0;
    }
    if (is_dense && by_id_.size() <= greatest_) by_id_.resize(std::size_t{greatest_} + 1, kNoGroup);
    for (; is_dense && indexed_ < sets_.size(); ++indexed_) by_id_[keys_[indexed_]] = static_cast<Group>(indexed_);
  }
  if (indexed_ + 1 < sets_.size()) slots_.reserve(sets_.size());
  for (; indexed_ < sets_.size(); ++indexed_) {
    const auto group = static_cast<Group>(indexed_);
    if (group + kKeysAhead < sets_.size()) slots_.prefetch(hash(key(group + kKeysAhead)));
    slots_.insert(hash(key(group)), group);
  }
}

BigVector<Grouping::Group> Grouping::add_keys_of(const Grouping& other) {
  BigVector<Group> found;
  found.reserve(other.groups());
  for (Group group = 0; group < other.groups(); ++group) {
    if (group + kKeysAhead < other.groups()) prefetch(other.key(group + kKeysAhead));
    found.push_back(add(other.key(group)));
  }
  return found;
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
