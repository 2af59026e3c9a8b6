// A sorted sequence of records, packed into blocks.
//
// Each block covers a range of orders. The top of the range is in its key and the bottom in its bytes, both under the
// checksum. The ranges leave no gap from 0 to kLastOrder, so a block that has gone astray is missed.
#pragma once

#include <cstdint>

#include "store/disk/block_writer.hpp"
#include "store/disk/collections/batch.hpp"

namespace jertl::store::disk {

/// The first half of its blocks' keys. A collection that has never been written is `none`, and reads as empty.
enum class CollectionId : std::uint64_t { none = 0 };

struct Collection {
  CollectionId id;
  Layout layout;
};

/// Visits the records whose order is from `low` to `high`, until `visit` gives false, and then gives false.
bool read_range(Snapshot& snapshot, Collection collection, std::uint64_t low, std::uint64_t high,
                FunctionRef<bool(const Record&)> visit);

/// Visits every record.
void read_all(Snapshot& snapshot, Collection collection, FunctionRef<void(const Record&)> visit);

/// Visits the record of this order and identity, if there is one.
void read_one(Snapshot& snapshot, CollectionId id, std::uint64_t order, Bytes identity,
              FunctionRef<void(const Record&)> visit);

enum class Age : std::uint8_t { fresh, stored };

/// Each rewrites the blocks that a sorted batch falls in. A writer may change each collection once.
void apply(BlockWriter& writer, CollectionId id, Age age, const RecordBatch& batch);
void apply(BlockWriter& writer, CollectionId id, Age age, const OrderBatch& batch);
void destroy(BlockWriter& writer, CollectionId id);

}  // namespace jertl::store::disk
