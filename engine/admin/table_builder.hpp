// Writes one table of a new store from its facts, as they come.
#pragma once

#include <optional>

#include "engine/persist/sharing.hpp"
#include "store/disk/catalog.hpp"
#include "store/disk/collections/packer.hpp"

namespace jertl::engine {

/// Rows go straight to the store, and only their index entries wait in memory. Tuples all wait.
class TableBuilder {
 public:
  struct Store {
    disk::BlockWriter& blocks;
    disk::Head head;
    disk::RecordBatch catalog;
    Sharing sharing;
  };

  /// `table` has its name and its encoding.
  TableBuilder(Store& store, Pool& pool, disk::StoredTable table, const std::vector<Path>& paths);

  /// If so, the pool must keep its values until finish().
  bool holds_tuples() const { return kind_.tuples != nullptr; }
  /// False unless the row is like those before it in having a key, and follows them in the store's order.
  bool add_row(const Row& row);
  /// False if the last of the members is cut short.
  bool add_group(Value first, std::span<const Value> members);
  void finish();

 private:
  disk::CollectionId new_collection() { return disk::CollectionId{store_.head.next_collection++}; }
  template <class Batch>
  disk::CollectionId write_collection(const Batch& batch);

  Store& store_;
  Pool& pool_;
  store::Domain domain_;
  Kind kind_;
  store::Columns columns_ = 0;
  disk::StoredTable table_;
  RecordWriter writer_;
  disk::ChunkCounts chunks_;
  std::optional<disk::Packer> rows_;
  std::vector<disk::OrderBatch> indexes_;
  std::pair<std::uint64_t, std::string> last_;
  disk::ByteWriter record_;
};

}  // namespace jertl::engine
