#include "engine/session/journal.hpp"

#include <algorithm>
#include <unordered_set>

namespace jertl::engine {

// Entries are undone from the last, so what came is noted after what it may have replaced.
void Journal::record(Memory& memory) {
  for (Kind* kind : memory.changed_in_transaction()) {
    if (kind->tuples) {
      const auto note = [&](bool came) {
        return [this, kind, came](const Value* tuple) {
          entries_.push_back({kind, {.value = kind->tuples->pack(tuple)}, came});
          return true;
        };
      };
      kind->tuples->table.for_each_removed(store::TupleTable::Since::commit, note(false));
      kind->tuples->table.for_each_added(store::TupleTable::Since::commit, note(true));
      continue;
    }
    for (const FactTable::Logged& logged : kind->rows.logged()) entries_.push_back({kind, logged.before, false});
    for (const RowId row : kind->rows.created()) {
      if (kind->rows[row].is(Moment::now)) entries_.push_back({kind, kind->rows[row], true});
    }
  }
}

void Journal::undo_row(FactTable& rows, const Entry& entry) {
  const RowId row = rows.find(entry.fact.identity());
  if (entry.came) {
    rows.set_present(row, false);
  } else if (row == kNoRow) {
    rows.insert(entry.fact);
  } else {
    rows.set_given(row, entry.fact.is_given(), entry.fact.origin);
    rows.set_supports(row, entry.fact.supports);
  }
}

void Journal::undo(Memory& memory) {
  if (entries_.empty()) return;
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    Kind& kind = memory.change(*entry->kind);
    if (store::ValueTuple tuple; kind.tuples && kind.tuples->unpack(entry->fact.value, tuple.data())) {
      entry->came ? kind.tuples->table.erase(tuple.data()) : kind.tuples->table.insert(tuple.data());
    } else {
      undo_row(kind.rows, *entry);
    }
  }
  entries_.clear();
  memory.end_step();
  memory.finish();
  memory.settle();
  memory.begin_era();
}

bool Journal::touches(const Kind& kind) const { return std::ranges::count(entries_, &kind, &Entry::kind) > 0; }

void Journal::mark(const std::function<void(Value)>& keep) const {
  for (const Entry& entry : entries_) {
    for (const Value value : {entry.fact.value, entry.fact.key, entry.fact.origin}) {
      if (!value.is_none()) keep(value);
    }
  }
}

void Journal::mark_changes(Memory& memory, const std::function<void(Value)>& keep) const {
  std::unordered_set<Value, store::ValueHash> in_tuples;
  for (const auto& [kind, fact, came] : entries_) {
    if (store::ValueTuple tuple; kind->tuples && kind->tuples->unpack(fact.value, tuple.data())) {
      in_tuples.insert(tuple.begin(), tuple.begin() + kind->tuples->form().width);
    } else if (const RowId row = came ? kNoRow : kind->rows.find(fact.identity()); row != kNoRow) {
      if (const Value origin = kind->rows[row].origin; !origin.is_none()) keep(origin);
    }
  }
  store::Domain& domain = memory.domain();
  domain.retain_recent([&](store::Id id) { return in_tuples.contains(domain.value(id)); });
  for (Kind& kind : memory.kinds()) kind.rows.mark_indexes(keep);
}

}  // namespace jertl::engine
