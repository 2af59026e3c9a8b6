// All that one commit does to a store, gathered first so that it can be written again if the map has to grow.
#pragma once

#include <variant>
#include <vector>

#include "store/disk/catalog.hpp"
#include "store/disk/database.hpp"

namespace jertl::store::disk {

/// Each collection may be changed or destroyed once, and each table put or erased once.
class Changeset {
 public:
  using Batch = std::variant<RecordBatch, OrderBatch>;

  /// `head` is that of the commit before, with the clock to be stored.
  explicit Changeset(const Head& head) : head_(head) {}

  /// The batch must be sorted. If `id` is none and the batch is not empty, it becomes a new collection's.
  void change(CollectionId& id, Batch batch);
  void destroy(CollectionId id);
  void put(const StoredTable& table) { put_table(table, catalog_); }
  /// Destroys its collections too.
  void erase(const StoredTable& table);

  bool empty() const { return changes_.empty() && destroyed_.empty() && catalog_.empty(); }
  const Head& head() const { return head_; }
  Version commit(Transaction& transaction, const Budget& budget);

 private:
  struct Change {
    CollectionId id;
    Age age;
    Batch batch;
  };

  Head head_;
  RecordBatch catalog_;
  std::vector<Change> changes_;
  std::vector<CollectionId> destroyed_;
};

}  // namespace jertl::store::disk
