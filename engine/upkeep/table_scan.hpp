// Reads stored tables from end to end in a pool of its own, which it keeps small, so a store of any size will do.
#pragma once

#include <span>

#include "engine/persist/records.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

/// A value that it hands to a visitor is good during that visit only.
class TableScan {
 public:
  using RowVisitor = store::FunctionRef<void(const disk::Record&, const Row&)>;
  using GroupVisitor = store::FunctionRef<void(const disk::Record&, Value key, std::span<const Value> members)>;

  TableScan(disk::Snapshot& snapshot, store::Watch& watch, std::size_t max_depth)
      : snapshot_(snapshot), watch_(watch), reader_(pool_) {
    pool_.set_max_depth(max_depth);
  }

  Pool& pool() { return pool_; }

  void rows(disk::CollectionId id, RowVisitor visit) {
    records(id, [&](const disk::Record& record) { visit(record, reader_.row(record)); });
  }

  void groups(disk::CollectionId id, GroupVisitor visit) {
    std::vector<Value> members;
    records(id, [&](const disk::Record& record) {
      const Value key = reader_.group(record, members);
      visit(record, key, members);
    });
  }

 private:
  void records(disk::CollectionId id, store::FunctionRef<void(const disk::Record&)> visit) {
    disk::read_all(snapshot_, {id, disk::Layout::identified}, [&](const disk::Record& record) {
      if (pool_.worth_collecting()) pool_.release();
      watch_.tick(record.stored.size() / disk::kWordBytes);
      visit(record);
    });
  }

  disk::Snapshot& snapshot_;
  store::Watch& watch_;
  Pool pool_;
  RecordReader reader_;
};

}  // namespace jertl::engine
