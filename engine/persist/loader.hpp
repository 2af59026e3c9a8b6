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
  Loader(Pool& values, store::Budget& limits) : pool(values), budget(limits), writer(pool, budget), reader(pool) {}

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
  RecordWriter writer;  // both with no known shapes
  RecordReader reader;
  std::size_t bytes = 0;

 private:
  disk::Snapshot* snapshot_ = nullptr;
  std::uint64_t transaction_ = 0;
};

}  // namespace jertl::engine
