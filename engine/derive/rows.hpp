// The changes that derivation makes to a table of rows.
#pragma once

#include "engine/memory/memory.hpp"

namespace jertl::engine {

/// Makes a derived fact present. One that went earlier in this step gets its old row back, and so keeps its recency.
/// `known` is what FactTable::find_recent() gave for it.
inline RowId put_derived(Memory& memory, Kind& kind, RowId known, Value value, Value key, std::uint32_t supports) {
  FactTable& rows = memory.change(kind).rows;
  if (known == kNoRow) return rows.insert({.value = value, .key = key, .supports = supports, .recency = memory.clock});
  rows.set_supports(known, supports);
  rows.set_present(known, true);
  return known;
}

/// Takes a fact's supports away, and the fact too unless it is given.
inline void unsupport(Memory& memory, Kind& kind, RowId row) {
  FactTable& rows = memory.change(kind).rows;
  rows.set_supports(row, 0);
  if (!rows[row].is_given()) rows.set_present(row, false);
}

inline void unsupport_all(Memory& memory, Kind& kind) {
  if (kind.tuples) {
    if (kind.size() > 0) memory.change(kind).tuples->table.clear();
    return;
  }
  kind.rows.for_each(Moment::now, [&](RowId row) {
    if (kind.rows[row].supports != 0 || !kind.rows[row].is_given()) unsupport(memory, kind, row);
    return true;
  });
}

/// Counts one more match that concludes a fact without a key, or one fewer. True if the fact is new.
inline bool count_support(Memory& memory, Kind& kind, Value value, bool gained) {
  const RowId row = kind.rows.find_recent(value, Value::none());
  const std::uint32_t supports = row == kNoRow ? 0 : kind.rows[row].supports;
  if (gained) {
    put_derived(memory, kind, row, value, Value::none(), supports + 1);
  } else if (supports > 1) {
    memory.change(kind).rows.set_supports(row, supports - 1);
  } else if (supports == 1) {
    unsupport(memory, kind, row);
  }
  return gained && supports == 0;
}

}  // namespace jertl::engine
