// One table of memory, and what the store holds of it.
#pragma once

#include <optional>
#include <vector>

#include "engine/persist/stored_rows.hpp"
#include "engine/persist/stored_tuples.hpp"
#include "engine/persist/table_changes.hpp"

namespace jertl::engine {

class BackedKind {
 public:
  /// The table's entry in the catalog, with the path of each of its indexes.
  struct Entry {
    disk::StoredTable stored;
    std::vector<Path> paths;
    bool in_catalog = false;
  };

  BackedKind(Kind& kind, Loader& loader);
  BackedKind(const BackedKind&) = delete;
  BackedKind& operator=(const BackedKind&) = delete;
  ~BackedKind() = default;

  /// Empties the table, which from then on stands for `stored`.
  void reset(std::optional<disk::StoredTable> stored);

  /// Adds the table's changes to a commit. Gives its next entry, unless that is the same.
  std::optional<Entry> prepare(bool reindex, TableChanges& changes, disk::Changeset& changeset);
  /// Call once that commit is on disk.
  void adopt(Entry entry);

 private:
  std::vector<Value> sample() const;
  void choose_encoding(disk::StoredTable& stored) const;
  bool drop_unused_indexes(Entry& next, disk::Changeset& changeset) const;
  bool add_missing_indexes(Entry& next, TableChanges& changes) const;

  Kind& kind_;
  Loader& loader_;
  Entry entry_;
  StoredRows rows_;
  StoredTuples tuples_;
  bool attached_ = false;
};

}  // namespace jertl::engine
