// Turns what a transaction did to a table into sorted batches. A large table is shared among threads.
#pragma once

#include <span>
#include <vector>

#include "engine/persist/records.hpp"
#include "store/disk/changeset.hpp"
#include "store/watch.hpp"

namespace jertl::engine {

/// Each call adds to the changeset, and brings the collection ids that it is given up to date.
class TableChanges {
 public:
  TableChanges(const Pool& pool, disk::Changeset& changeset, const store::Watch& watch, unsigned threads)
      : pool_(pool), changeset_(changeset), watch_(watch), threads_(threads) {}

  /// `paths` are those of the table's indexes. False if no row differs from the stored one.
  bool add_rows(const FactTable& table, std::span<const Path> paths, disk::StoredTable& stored);
  bool add_pairs(const store::PairTable& table, disk::StoredTable& stored);
  /// A new index of every row, all of which it loads.
  disk::CollectionId add_index(FactTable& table, const Path& path);

 private:
  struct Batches {
    disk::RecordBatch records;
    std::vector<disk::OrderBatch> indexes;
  };
  /// Adds the item with this number to the batches.
  using Step = store::FunctionRef<void(std::size_t item, RecordWriter&, Batches&)>;

  Batches gather(std::size_t items, std::size_t weight, std::size_t indexes, Step step) const;
  bool add_groups(const store::PairTable& table, int column, disk::CollectionId& id);

  const Pool& pool_;
  disk::Changeset& changeset_;
  const store::Watch& watch_;
  unsigned threads_;
};

}  // namespace jertl::engine
