// What the backings of one session share: the snapshot that they read, and the tally of what they have read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "engine/persist/records.hpp"
#include "store/base/budget.hpp"
#include "store/disk/snapshot.hpp"

namespace jertl::engine {

class Loader {
 public:
  Loader(Pool& values, store::Budget& limits) : pool(values), budget(limits) {}

  /// Null ends the transaction.
  void read_from(disk::Snapshot* snapshot) {
    snapshot_ = snapshot;
    ++transaction_;
  }
  disk::Snapshot& snapshot() const {
    if (snapshot_ == nullptr) throw std::logic_error("a stored table was read outside a transaction");
    return *snapshot_;
  }
  /// Differs for each transaction.
  std::uint64_t transaction() const { return transaction_; }

  /// Call for each record before it is decoded.
  void count(const disk::Record& record) {
    constexpr std::size_t kBytesInTick = 4;
    bytes += record.stored.size();
    budget.tick(record.stored.size() / kBytesInTick);
  }

  Pool& pool;
  store::Budget& budget;
  std::size_t bytes = 0;

 private:
  disk::Snapshot* snapshot_ = nullptr;
  std::uint64_t transaction_ = 0;
};

/// Reads and addresses the records of one table, for as long as its shapes and `has_chunks` stay.
struct TableCodec {
  TableCodec(Loader& loader, const disk::StoredTable& table)
      : writer(loader.pool, loader.budget, table),
        reader(loader.pool, table, [&loader]() -> disk::Snapshot& { return loader.snapshot(); }) {}

  RecordWriter writer;
  RecordReader reader;
};

}  // namespace jertl::engine
