// Tuples of ids, grouped by some of their columns. Each group is the set of the ids in one other column.
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <span>
#include <vector>

#include "store/base/thread_pool.hpp"
#include "store/tables/hash_slots.hpp"
#include "store/tables/ids/id_set.hpp"

namespace jertl::store {

/// A set of columns, as bits.
using Columns = std::uint32_t;
inline constexpr unsigned kMostColumns = 32;
/// Room for any tuple or key.
using IdTuple = std::array<Id, kMostColumns>;

constexpr Columns column_bit(unsigned column) { return Columns{1} << column; }
constexpr Columns all_columns(unsigned width) { return static_cast<Columns>((std::uint64_t{1} << width) - 1); }

/// Calls `visit(column)` for each, ascending.
template <class Visit>
void for_each_column(Columns columns, Visit&& visit) {
  for (; columns != 0; columns &= columns - 1) visit(static_cast<unsigned>(std::countr_zero(columns)));
}
/// Copies these columns of `tuple` to `key`.
inline void pick_columns(Columns columns, const Id* tuple, Id* key) {
  for_each_column(columns, [&](unsigned column) { *key++ = tuple[column]; });
}
/// Copies `key` to these columns of `tuple`.
inline void place_columns(Columns columns, const Id* key, Id* tuple) {
  for_each_column(columns, [&](unsigned column) { tuple[column] = *key++; });
}

/// A column that is in neither part is projected away.
struct Layout {
  Columns key = 0;
  unsigned member = 0;

  Columns columns() const { return key | column_bit(member); }
  friend bool operator==(const Layout&, const Layout&) = default;
};

/// Groups are numbered in the order in which they came, and stay when they become empty. A key is the ids of its
/// columns, in their order. Threads may share the const calls, and may change the members of different groups.
class Grouping {
 public:
  using Group = std::uint32_t;
  static constexpr Group kNoGroup = HashSlots::kAbsent;

  explicit Grouping(Layout layout) : layout_(layout), key_width_(static_cast<unsigned>(std::popcount(layout.key))) {}

  Layout layout() const { return layout_; }
  unsigned key_width() const { return key_width_; }
  std::size_t groups() const { return sets_.size(); }
  /// The number of tuples. It visits every group.
  std::size_t count() const;
  std::size_t bytes() const;

  const Id* key(Group group) const { return keys_.data() + std::size_t{group} * key_width_; }
  const IdSet& members(Group group) const { return sets_[group]; }
  IdSet& members(Group group) { return sets_[group]; }

  /// Adds a group whose key no other has. It costs no hashing, so find() needs index_keys() first, as after add().
  void append(const Id* key, IdSet members) {
    std::copy_n(key, key_width_, keys_.extend(key_width_));
    sets_.push_back(std::move(members));
  }
  void append_all(Grouping other);
  void reserve(std::size_t groups) {
    keys_.reserve(groups * key_width_);
    sets_.reserve(groups);
  }
  void index_keys() {
    if (indexed_ < sets_.size() && sets_.size() > kFewGroups) index_new_keys();
  }

  Group find(const Id* key) const {
    if (by_id_.empty()) return indexed_ == 0 ? search(key) : look_up(key);
    return *key < by_id_.size() ? by_id_[*key] : kNoGroup;
  }
  /// Starts to bring into the cache what find() reads first.
  void prefetch(const Id* key) const {
    if (by_id_.empty() && key_width_ > 0) slots_.prefetch(hash(key));
  }
  /// Null if there is no such group.
  const IdSet* members_at(const Id* key) const {
    const Group group = find(key);
    return group != kNoGroup ? &sets_[group] : nullptr;
  }
  /// The group with this key, which is a new one if there was none.
  Group add(const Id* key) {
    index_keys();
    const Group known = find(key);
    if (known == kNoGroup) append(key, {});
    return known != kNoGroup ? known : static_cast<Group>(sets_.size() - 1);
  }
  /// The same for the key of each group of `other`, which has this layout.
  BigVector<Group> add_keys_of(const Grouping& other);

  /// An index by a part of the key, whose members are the numbers of this grouping's groups. Each call brings it up to
  /// date. It lives as long as the grouping.
  const Grouping& groups_by(Columns known);

  /// The same tuples in another layout, which needs no column that this one lacks. The order of its groups does not
  /// depend on `threads`, which may be null.
  Grouping regrouped(Layout layout, ThreadPool* threads) const;

 private:
  static constexpr std::size_t kFewGroups = 4;

  struct Index {
    std::unique_ptr<Grouping> numbers;
    std::size_t groups = 0;  // that it has taken in
  };

  /// Ids are dense, and would fill whole runs of slots unless they were scattered.
  std::uint32_t hash(const Id* key) const {
    std::uint32_t so_far = *key * 0x9E3779B1U;
    for (unsigned at = 1; at < key_width_; ++at) so_far = hash_of(Value::from_word(key[at] * 0x9E3779B1U), so_far);
    return so_far;
  }
  bool has_key(Group group, const Id* wanted) const {
    const Id* const own = key(group);
    for (unsigned at = 0; at < key_width_; ++at) {
      if (own[at] != wanted[at]) return false;
    }
    return true;
  }
  Group search(const Id* key) const {
    for (Group group = 0; group < sets_.size(); ++group) {
      if (has_key(group, key)) return group;
    }
    return kNoGroup;
  }
  Group look_up(const Id* key) const {
    const auto* slot = slots_.find(hash(key), [&](Group group) { return key_width_ == 1 || has_key(group, key); });
    return slot != nullptr ? slot->number : kNoGroup;
  }
  void index_new_keys();

  Layout layout_;
  unsigned key_width_;
  BigVector<Id> keys_;
  std::vector<IdSet> sets_;
  // The first `indexed_` groups are in one of these two: in `by_id_` where keys are single ids that lie close enough.
  std::size_t indexed_ = 0;
  BigVector<Group> by_id_;
  HashSlots slots_;
  Id greatest_ = 0;  // of such keys
  std::vector<Index> indexes_;
};

}  // namespace jertl::store
