// One table of working memory, and a reference to one fact in it.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "engine/bridge/names.hpp"
#include "store/tables/fact_table.hpp"
#include "store/tables/pairs/pair_table.hpp"

namespace jertl::engine {

using store::FactTable;
using store::kNoRow;
using store::Moment;
using store::Path;
using store::Row;
using store::RowId;

class Outside;

/// The keys of two-key objects, in code point order; or nothing, for arrays of two.
using PairKeys = std::optional<std::array<std::string, 2>>;

/// The derived facts of one kind that are held as pairs, and exist as values only when something asks for one.
class Pairs {
 public:
  Pairs(Pool& pool, PairKeys keys) : pool_(pool), keys_(std::move(keys)) {}

  const PairKeys& keys() const { return keys_; }
  /// The shape of the objects, and whether it holds column 1 first.
  std::pair<std::optional<store::Shape>, bool> layout();
  Value value(Value first, Value second);
  /// The path from a fact to one of its columns.
  Path column_path(int column) const;

  store::PairTable table;

 private:
  Pool& pool_;
  PairKeys keys_;
  std::optional<store::Shape> shape_;
  bool swapped_ = false;
};

/// A user's kind has a name that rules can write. The engine's own tables have a `$` in theirs, and calls a `/`.
struct Kind {
  Kind(Pool& pool, std::string stored_name, std::size_t place);

  /// The name of the table that holds the pairs of the kind `name`.
  static std::string pairs_name(const std::string& name, const PairKeys& keys);

  std::size_t size() const { return pairs ? pairs->table.size() : rows.size(); }
  bool is_call() const { return name.find('/') != std::string::npos && name.find('$') == std::string::npos; }

  std::string name;
  /// The user's kind that its facts belong to, or empty.
  std::string shown;
  std::size_t number;  // its place in Memory::kinds()

  /// A table holds rows, or else pairs.
  FactTable rows;
  std::unique_ptr<Pairs> pairs;

  /// The single paths by which the rules look up its rows, besides their identity. A store keeps an index for each.
  std::vector<Path> join_paths;
  Outside* outside = nullptr;  // set while a source is attached

  bool in_step = false;
  bool in_transaction = false;
  bool acted_on = false;  // by an action, in this transaction
  bool rekeyed = false;   // its facts' identities are of another sort than when this step began
  bool loaded = false;    // the host has named it
};

/// A fact that a condition matched, or that changed. In a table of pairs there is no row.
struct FactRef {
  Kind* kind = nullptr;
  RowId row = kNoRow;
  Value first;   // the value, or column 0
  Value second;  // the key, or column 1

  static FactRef of(Kind& kind, RowId row) { return {&kind, row, kind.rows[row].value, kind.rows[row].key}; }

  bool is_pair() const { return row == kNoRow; }
  Value value() const { return is_pair() ? kind->pairs->value(first, second) : first; }
  Value key() const { return is_pair() ? Value::none() : second; }
  Value identity() const { return key().is_none() ? value() : second; }
  /// The value at a path that does not branch, or none().
  Value at(const Path& path, const Pool& pool) const;
  /// `kind value`, clipped, for messages.
  std::string describe(const Pool& pool) const;
};

}  // namespace jertl::engine
