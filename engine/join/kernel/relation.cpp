#include "engine/join/kernel/relation.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace jertl::kernel {
namespace {

GroupList turn_round(store::GroupSpan groups, std::size_t pair_count, Crew& crew) {
  const std::size_t cost = store::transpose_cost(pair_count, crew.id_count());
  crew.leader().spend(cost);
  return store::transpose(groups, crew.id_count(), [&](std::size_t count, store::FunctionRef<void(std::size_t)> task) {
    crew.share(count, [&](std::size_t begin, std::size_t end, Worker& worker) {
      for (std::size_t index = begin; index < end; ++index) {
        task(index);
        worker.spend(cost / count);
      }
    });
  });
}

/// Returns how many groups had been empty.
std::size_t merge_into(GroupArray& groups, GroupList& fresh, bool keep, Crew& crew) {
  constexpr std::size_t kUnitsForEachGroup = 30;
  std::atomic<std::size_t> new_groups = 0;
  crew.share(fresh.keys.size(), [&](std::size_t begin, std::size_t end, Worker& worker) {
    std::size_t were_empty = 0;
    for (std::size_t index = begin; index < end; ++index) {
      IdSet& group = groups[fresh.keys[index]];
      IdSet& members = fresh.sets[index];
      worker.spend(kUnitsForEachGroup + members.bytes() / 2);
      were_empty += group.empty() ? 1 : 0;
      if (group.empty() && !keep) {
        group = std::move(members);
      } else {
        group.insert_all(members);
      }
    }
    if (were_empty != 0) new_groups += were_empty;
  });
  return new_groups;
}

}  // namespace

Batch::Batch(int column, GroupList groups) : size_(store::GroupSpan(groups).pair_count()) {
  sides_[column] = std::move(groups);
}

std::size_t Batch::group_count(int column) const {
  const std::optional<GroupList>& side = sides_[is_grouped_by(column) ? column : 1 - column];
  return side ? side->keys.size() : 0;
}

GroupList& Batch::by(int column, Crew& crew) {
  std::optional<GroupList>& side = sides_[column];
  return side ? *side : side.emplace(turn_round(by(1 - column, crew), size_, crew));
}

void Batch::merge(Batch more, Crew& crew) {
  if (size_ < more.size_) std::swap(*this, more);
  if (more.size_ == 0) return;
  for (const int column : {0, 1}) {
    if (is_grouped_by(column)) more.by(column, crew);
  }
  for (const int column : {0, 1}) {
    if (is_grouped_by(column)) store::merge_groups(by(column, crew), std::move(more.by(column, crew)));
  }
  size_ += more.size_;
}

Relation::Relation(int column, GroupArray groups) : size_(store::GroupSpan(groups).pair_count()) {
  group_counts_[column] = groups.size() - std::ranges::count_if(groups, &IdSet::empty);
  sides_[column] = std::move(groups);
}

GroupArray& Relation::side(int column, Crew& crew) {
  std::optional<GroupArray>& wanted = sides_[column];
  if (wanted) return *wanted;
  const std::optional<GroupArray>& other = sides_[1 - column];
  GroupList turned = other ? turn_round(*other, size_, crew) : GroupList();
  group_counts_[column] = turned.keys.size();
  return wanted.emplace(store::to_array(std::move(turned), crew.id_count()));
}

Batch Relation::copy(Crew& crew) {
  if (size_ == 0) return {};
  const GroupArray& groups = by(ready_column(), crew);
  GroupList list;
  list.keys.reserve(group_count(ready_column()));
  list.sets.reserve(group_count(ready_column()));
  for (Id key = 0; key < groups.size(); ++key) {
    if (!groups[key].empty()) list.append(key, groups[key]);
  }
  return {ready_column(), std::move(list)};
}

GroupArray Relation::release(int column, Crew& crew) {
  GroupArray groups = std::move(side(column, crew));
  *this = {};
  return groups;
}

void Relation::add(Batch& fresh, bool keep, Crew& crew) {
  if (!sides_[0] && !sides_[1]) side(fresh.ready_column(), crew);
  for (const int column : {0, 1}) {
    if (sides_[column]) fresh.by(column, crew);
  }
  for (const int column : {0, 1}) {
    if (sides_[column]) group_counts_[column] += merge_into(side(column, crew), fresh.by(column, crew), keep, crew);
  }
  size_ += fresh.size();
}

}  // namespace jertl::kernel
