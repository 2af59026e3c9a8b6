// Writes one table of a new store from its facts, as they come.
#pragma once

#include <optional>

#include "engine/persist/sharing.hpp"
#include "store/disk/catalog.hpp"
#include "store/disk/collections/packer.hpp"

namespace jertl::engine {

/// Rows go straight to the store, and only their index entries wait in memory. Pairs all wait.
class TableBuilder {
 public:
  struct Store {
    disk::BlockWriter& blocks;
    disk::Head head;
    disk::RecordBatch catalog;
    Sharing sharing;
  };

  TableBuilder(Store& store, Pool& pool, std::string name, const std::vector<Path>& paths, disk::KnownShapes shapes);

  /// If so, the pool must keep its values until finish().
  bool holds_pairs() const { return kind_.pairs != nullptr; }
  /// False unless the row is like those before it in having a key, and follows them in the store's order.
  bool add_row(const Row& row);
  void add_pair(Value first, Value second) { kind_.pairs->table.insert(first, second); }
  void finish();

 private:
  disk::CollectionId new_collection() { return disk::CollectionId{store_.head.next_collection++}; }
  template <class Batch>
  disk::CollectionId write_collection(const Batch& batch);

  Store& store_;
  Pool& pool_;
  Kind kind_;
  disk::StoredTable table_;
  RecordWriter writer_;
  std::optional<disk::Packer> rows_;
  std::vector<disk::OrderBatch> indexes_;
  std::pair<std::uint64_t, std::string> last_;
  disk::ByteWriter record_;
};

}  // namespace jertl::engine
