#include "engine/join/delta/dispatcher.hpp"

#include <algorithm>

namespace jertl::engine {

void Dispatcher::add(Trigger& trigger, Pool& pool) {
  std::vector<Path> paths;
  std::vector<Value> constants;
  for (const Term& term : trigger.goal->terms) {
    if (term.constant.is_none() || term.path.branches()) continue;
    const Pool::Pinning pinning(pool);
    paths.push_back(term.path);
    constants.push_back(store::index_key(pool, term.constant));
  }
  auto group = std::ranges::find(groups_, paths, &Group::paths);
  if (group == groups_.end()) group = groups_.insert(group, Group{std::move(paths)});
  const auto [number, is_new] = group->constants.insert(constants);
  if (is_new) group->triggers.emplace_back();
  group->triggers[number].push_back(&trigger);
}

void Dispatcher::send(const Change& change, Pool& pool) {
  for (Group& group : groups_) {
    found_.clear();
    for (const Path& path : group.paths) {
      const Value value = change.fact.at(path, pool);
      // Constants are never arrays or objects, and none() equals none of them.
      found_.push_back(value.is_boxed_number() ? store::index_key(pool, value) : value);
    }
    const std::uint32_t number = found_.empty() ? 0 : group.constants.find(found_);
    if (number == store::TupleSet::kAbsent) continue;
    for (Trigger* trigger : group.triggers[number]) trigger->tracker->receive(*trigger, change);
  }
}

void for_each_change(Kind& kind, store::FunctionRef<void(const Change&)> visit) {
  if (kind.tuples) {
    const auto as = [&](bool added) {
      return [&kind, &visit, added](const Value* tuple) {
        visit({FactRef::of_tuple(kind, tuple), added});
        return true;
      };
    };
    kind.tuples->table.for_each_removed(store::TupleTable::Since::step, as(false));
    kind.tuples->table.for_each_added(store::TupleTable::Since::step, as(true));
    return;
  }
  for (const RowId id : kind.rows.step_rows()) {
    const Row& row = kind.rows[id];
    if (row.is(Moment::now) != row.is(Moment::before)) visit({FactRef::of(kind, id), row.is(Moment::now)});
  }
}

void for_each_change_of_giving(Kind& kind, store::FunctionRef<void(const Change&)> visit) {
  for (const RowId id : kind.rows.step_rows()) {
    const Row& row = kind.rows[id];
    if (!row.key.is_none() && row.is_given() != row.is_given(Moment::before)) {
      visit({FactRef::of(kind, id), row.is_given()});
    }
  }
}

}  // namespace jertl::engine
