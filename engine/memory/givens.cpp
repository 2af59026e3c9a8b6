#include "engine/memory/givens.hpp"

#include <fmt/core.h>

namespace jertl::engine {

void Givens::check(Relation& relation, bool keyed) {
  Kind& kind = relation.kind;
  if (kind.outside != nullptr) {
    throw Refusal(fmt::format("kind `{}` is an attached source, which cannot be changed", kind.name));
  }
  if (kind.rows.keyed() == keyed) return;
  if (relation.size() > 0) {
    throw Refusal(fmt::format("a kind's facts all have keys or all have none, and those of `{}` have {}", kind.name,
                              keyed ? "none" : "keys"));
  }
  kind.rekeyed = kind.rekeyed || !kind.rows.step_rows().empty();
}

Givens::Outcome Givens::give(Relation& relation, Row fact) {
  check(relation, !fact.key.is_none());
  FactTable& rows = relation.kind.rows;
  RowId row = rows.find(fact.identity());
  if (row != kNoRow && rows[row].value == fact.value) {
    if (rows[row].is_given()) return rows[row].is_given(Moment::before) ? Outcome::held : Outcome::repeated;
    memory_.change(relation.kind).rows.set_given(row, true, fact.origin);
    return Outcome::changed;
  }
  memory_.change(relation.kind);
  if (row != kNoRow) rows.set_present(row, false);

  // A fact that is also derived has not really been away.
  row = relation.maintenance == Maintenance::given ? kNoRow : rows.find_recent(fact.value, fact.key);
  if (row != kNoRow && rows[row].supports > 0) {
    rows.set_present(row, true);
    rows.set_given(row, true, fact.origin);
    return Outcome::changed;
  }
  if (fact.recency == 0) fact.recency = ++memory_.clock;
  fact.flags = Row::kGivenNow;
  rows.insert(fact);
  return Outcome::changed;
}

void Givens::take_back(Relation& relation, Value value, Value key) {
  FactTable& rows = relation.kind.rows;
  if (rows.keyed() == key.is_none()) return;
  const RowId row = rows.find(key.is_none() ? value : key);
  if (row != kNoRow && rows[row].is_given()) take_back(relation, row);
}

// A count says whether the fact still follows. In any other derived kind it goes, and derivation may bring it back.
void Givens::take_back(Relation& relation, RowId row) {
  FactTable& rows = memory_.change(relation.kind).rows;
  rows.set_given(row, false);
  if (relation.maintenance != Maintenance::counted || rows[row].supports == 0) rows.set_present(row, false);
}

Givens::Outcome Givens::replace(Relation& relation, RowId row, Row fact) {
  const Value identity = relation.kind.rows[row].identity();
  if (identity != fact.identity()) {
    note_move(relation.kind, identity, fact.identity());
    take_back(relation, row);
  }
  return give(relation, fact);
}

void Givens::note_move(Kind& kind, Value from, Value to) {
  Value first = went_to_.contains(place(kind, from)) ? Value::none() : from;
  if (const auto moved = came_from_.extract(place(kind, from))) first = moved.mapped();
  const bool merges = kind.rows.find(to) != kNoRow;
  if (!first.is_none()) went_to_[place(kind, first)] = merges ? Value::none() : to;
  if (!merges) came_from_[place(kind, to)] = first;
}

Value Givens::fate(Kind& kind, Value identity) const {
  if (!went_to_.empty() || !came_from_.empty()) {
    if (const auto moved = went_to_.find(place(kind, identity)); moved != went_to_.end()) {
      identity = moved->second;
    } else if (came_from_.contains(place(kind, identity))) {
      return Value::none();
    }
  }
  return identity.is_none() || kind.rows.find(identity) == kNoRow ? Value::none() : identity;
}

void Givens::end_step() {
  constexpr std::size_t kFewBuckets = 64;
  for (Moves* moves : {&went_to_, &came_from_}) {
    if (moves->bucket_count() > kFewBuckets) *moves = Moves();
    if (!moves->empty()) moves->clear();
  }
}

}  // namespace jertl::engine
