// Reads a stored table from end to end in a pool of its own, which it keeps small, so a table of any size will do.
#pragma once

#include <span>

#include "engine/persist/groups.hpp"
#include "engine/persist/records.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

/// A value made during a visit is good during that visit only. Values may be of any depth.
class TableScan {
 public:
  TableScan(disk::Snapshot& snapshot, store::Budget& budget, const disk::StoredTable& table)
      : reader(pool, table, [&snapshot]() -> disk::Snapshot& { return snapshot; }),
        writer(pool, budget, table),
        snapshot_(snapshot),
        budget_(budget),
        table_(table) {
    pool.set_max_depth(store::kDeepestValue);
  }

  void rows(store::FunctionRef<void(const disk::Record&, const Row&)> visit) {
    disk::read_all(snapshot_, {table_.primary, disk::Layout::identified}, [&](const disk::Record& record) {
      make_room_for(record);
      visit(record, reader.row(record));
    });
  }

  void groups(unsigned column, GroupVisitor visit) {
    read_groups(snapshot_, table_.groups_of(column), [&](std::span<const disk::Record> parts) {
      for (const disk::Record& part : parts) make_room_for(part);
      visit(parts);
    });
  }

  Pool pool;
  RecordReader reader;
  RecordWriter writer;

 private:
  void make_room_for(const disk::Record& record) {
    if (pool.worth_collecting()) pool.release();
    budget_.tick(record.stored.size() / disk::kWordBytes);
  }

  disk::Snapshot& snapshot_;
  store::Budget& budget_;
  const disk::StoredTable& table_;
};

}  // namespace jertl::engine
