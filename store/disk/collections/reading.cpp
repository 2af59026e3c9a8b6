// Reads a collection's records, block by block.
#include "store/disk/collections/ranged_block.hpp"

namespace jertl::store::disk {

bool read_range(Snapshot& snapshot, Collection collection, std::uint64_t low, std::uint64_t high,
                FunctionRef<bool(const Record&)> visit) {
  if (collection.id == CollectionId::none) return true;
  for (std::uint64_t from = low;;) {
    const RangedBlock block = block_covering(snapshot, collection.id, from);
    for (ByteReader in(block.records); !in.done();) {
      const Record record = read_record(collection.layout, in);
      if (record.order > high) return true;
      if (record.order >= low && !visit(record)) return false;
    }
    if (block.high >= high) return true;
    from = block.high + 1;
  }
}

void read_all(Snapshot& snapshot, Collection collection, FunctionRef<void(const Record&)> visit) {
  read_range(snapshot, collection, 0, kLastOrder, [&](const Record& record) {
    visit(record);
    return true;
  });
}

void read_one(Snapshot& snapshot, CollectionId id, std::uint64_t order, Bytes identity,
              FunctionRef<void(const Record&)> visit) {
  read_range(snapshot, {id, Layout::identified}, order, order, [&](const Record& record) {
    if (record.identity != identity) return true;
    visit(record);
    return false;
  });
}

}  // namespace jertl::store::disk
