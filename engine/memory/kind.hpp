// One table of working memory, and a reference to one fact in it.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "engine/bridge/names.hpp"
#include "engine/memory/tuple_form.hpp"
#include "store/tables/fact_table.hpp"

namespace jertl::engine {

using store::FactTable;
using store::kNoRow;
using store::Moment;
using store::Path;
using store::Row;
using store::RowId;

class Outside;

/// A user's kind has a name that rules can write. The engine's own tables have a `$` in theirs, and calls a `/`.
struct Kind {
  Kind(Pool& pool, store::Domain& domain, std::string stored_name, std::size_t place);

  std::size_t size() const { return tuples ? tuples->table.size() : rows.size(); }
  bool is_call() const { return name.find('/') != std::string::npos && name.find('$') == std::string::npos; }

  std::string name;
  /// The user's kind that its facts belong to, or empty.
  std::string shown;
  std::size_t number;  // its place in Memory::kinds()

  /// A table holds rows, or else tuples.
  FactTable rows;
  std::unique_ptr<TupleFacts> tuples;

  /// The single paths by which the rules look up its rows, besides their identity. A store keeps an index for each.
  std::vector<Path> join_paths;
  Outside* outside = nullptr;  // set while a source is attached

  bool in_step = false;
  bool in_transaction = false;
  bool acted_on = false;  // by an action, in this transaction
  bool rekeyed = false;   // its facts' identities are of another sort than when this step began
  bool loaded = false;    // the host has named it
};

/// A fact that a condition matched, or that changed. In a table of tuples there is no row.
struct FactRef {
  Kind* kind = nullptr;
  RowId row = kNoRow;
  Value first;   // the value, unless there is a `tuple`
  Value second;  // the key
  /// Set only while a search stands at a tuple, which then need not become a value.
  const Value* tuple = nullptr;

  static FactRef of(Kind& kind, RowId row) { return {&kind, row, kind.rows[row].value, kind.rows[row].key}; }
  static FactRef of_tuple(Kind& kind, const Value* tuple) { return {&kind, kNoRow, kind.tuples->pack(tuple)}; }

  bool is_tuple() const { return row == kNoRow; }
  Value value() const { return tuple != nullptr ? kind->tuples->pack(tuple) : first; }
  Value key() const { return second; }
  Value identity() const { return second.is_none() ? value() : second; }
  /// A copy that outlives the search.
  FactRef lasting() const { return {kind, row, value(), second}; }
  /// The value at a path that does not branch, or none().
  Value at(const Path& path, const Pool& pool) const { return store::value_at(pool, path, value(), second); }
  /// `kind value`, clipped, for messages.
  std::string describe(const Pool& pool) const;
};

}  // namespace jertl::engine
