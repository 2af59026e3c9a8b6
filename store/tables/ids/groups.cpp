#include "store/tables/ids/groups.hpp"

#include <algorithm>

#include "store/tables/ids/accumulator.hpp"

namespace jertl::store {

std::size_t GroupSpan::pair_count() const {
  std::size_t count = 0;
  for (const IdSet& set : sets_) count += set.size();
  return count;
}

GroupArray to_array(GroupList groups, std::size_t id_count) {
  GroupArray array(id_count);
  for (std::size_t index = 0; index < groups.keys.size(); ++index) {
    array[groups.keys[index]] = std::move(groups.sets[index]);
  }
  return array;
}

GroupList to_list(GroupArray groups) {
  GroupList list;
  for (Id key = 0; key < groups.size(); ++key) {
    if (!groups[key].empty()) list.keys.push_back(key);
  }
  std::erase_if(groups, [](const IdSet& set) { return set.empty(); });
  list.sets = std::move(groups);
  return list;
}

void merge_groups(GroupList& groups, GroupList more) {
  if (groups.keys.empty()) std::swap(groups, more);
  if (more.keys.empty()) return;
  GroupList merged;
  std::size_t next = 0;
  const auto take_more_below = [&](Id limit) {
    for (; next < more.keys.size() && more.keys[next] < limit; ++next) {
      merged.append(more.keys[next], std::move(more.sets[next]));
    }
  };
  for (std::size_t index = 0; index < groups.keys.size(); ++index) {
    take_more_below(groups.keys[index]);
    if (next < more.keys.size() && more.keys[next] == groups.keys[index])
      groups.sets[index].insert_all(more.sets[next++]);
    merged.append(groups.keys[index], std::move(groups.sets[index]));
  }
  take_more_below(kNoId);
  groups = std::move(merged);
}

GroupArray translate(GroupArray groups, const Domain& from, Domain& to) {
  const std::size_t shared = std::min(from.size(), to.size());
  if (std::ranges::equal(from.values().first(shared), to.values().first(shared))) {
    if (from.size() > shared) to = from;
    return groups;
  }
  const std::vector<Id> new_ids = to.add_all(from.values());
  Accumulator scratch(to.size());
  GroupArray translated(to.size());
  for (Id key = 0; key < groups.size(); ++key) {
    if (!groups[key].empty()) translated[new_ids[key]] = renumber(std::exchange(groups[key], {}), new_ids, scratch);
  }
  return translated;
}

}  // namespace jertl::store
