#include "engine/join/delta/router.hpp"

#include <algorithm>

namespace jertl::engine {

void Router::add(Trigger& trigger) {
  const Relation* relation = trigger.goal->relation;
  if (relation == nullptr) return of_any_kind_.add(trigger, pool_);
  if (by_kind_.size() <= relation->kind.number) by_kind_.resize(relation->kind.number + 1);
  Readers& readers = by_kind_[relation->kind.number];
  readers.dispatcher.add(trigger, pool_);
  const Inbox* inbox = &trigger.tracker->inbox();
  if (readers.inboxes.empty() || readers.inboxes.back() != inbox) readers.inboxes.push_back(inbox);
}

std::size_t Router::changes_in(const Relation& relation) {
  std::size_t changes = relation.kind.rows.step_rows().size();
  if (relation.tuples != nullptr && relation.tuples->in_step) {
    changes += relation.tuples->tuples->table.added_count() + relation.tuples->tuples->table.removed_count();
  }
  return changes;
}

void Router::send_changes(const Relation& relation) {
  if (relation.kind.number >= by_kind_.size()) return;
  Readers& readers = by_kind_[relation.kind.number];
  if (std::ranges::all_of(readers.inboxes, &Inbox::everything)) return;
  const auto send = [&](const Change& change) { readers.dispatcher.send(change, pool_); };
  for_each_change(relation, send);
}

void Router::send_changes_of_giving(Kind& kind) {
  if (of_any_kind_.empty() || kind.shown.empty() || kind.tuples) return;
  for_each_change_of_giving(kind, [this](const Change& change) { of_any_kind_.send(change, pool_); });
}

}  // namespace jertl::engine
