// Adds what a transaction did to its tables to a commit.
#pragma once

#include <span>

#include "engine/persist/sharing.hpp"
#include "store/disk/changeset.hpp"

namespace jertl::engine {

/// Each call adds to the changeset, and brings the collection ids that it is given up to date.
class TableChanges {
 public:
  /// `before` is the last commit.
  TableChanges(Pool& pool, disk::Snapshot& before, disk::Changeset& changeset, Sharing sharing)
      : pool_(pool), before_(before), changeset_(changeset), sharing_(sharing) {}

  /// `paths` are those of the table's indexes. False if no row differs from the stored one.
  bool add_rows(const FactTable& table, std::span<const Path> paths, disk::StoredTable& stored);
  /// With `reindex`, it also adds the columns that the kind's join paths ask for.
  bool add_tuples(Kind& kind, bool reindex, disk::StoredTable& stored);
  /// A new index of every row, all of which it loads.
  disk::CollectionId add_index(FactTable& table, const Path& path, const disk::StoredTable& stored);

 private:
  void count_chunks_of_rows(const FactTable& table, disk::StoredTable& stored);
  void count_chunks_of_tuples(store::TupleTable& table, disk::StoredTable& stored);

  Pool& pool_;
  disk::Snapshot& before_;
  disk::Changeset& changeset_;
  Sharing sharing_;
};

}  // namespace jertl::engine
