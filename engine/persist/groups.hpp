// How the groups of a table of pairs lie in a collection.
//
// A group is cut into parts by the hashes of its members, so that one change rewrites little of a large group. A
// part's order is the hash of the group's key and then a bound, half a word each. A member is in the first part whose
// bound is not below its own hash.
#pragma once

#include <span>
#include <vector>

#include "engine/persist/records.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

inline disk::CollectionId groups_of(const disk::StoredTable& table, int column) {
  return column == 0 ? table.primary : table.turned;
}

/// Gets the parts of one group, by their bounds.
using GroupVisitor = store::FunctionRef<void(std::span<const disk::Record> parts)>;

void read_groups(disk::Snapshot& snapshot, disk::CollectionId id, GroupVisitor visit);

/// Visits the parts of the group at `key` from the one where `hash` belongs, until `visit` gives false.
void read_parts(disk::Snapshot& snapshot, disk::CollectionId id, const Address& key, std::uint32_t hash,
                store::FunctionRef<bool(const disk::Record&)> visit);

/// Values that are encoded once, however many groups they are in.
class ValueCodes {
 public:
  /// Each value's id is its place in `values`.
  void assign(disk::Encoder& encoder, std::span<const Value> values);

  disk::Bytes bytes(store::Id id) const { return {text_.bytes().data() + codes_[id].start, codes_[id].size}; }
  disk::Bytes key_orders(store::Id id) const { return {bytes(id).data() + codes_[id].size, codes_[id].orders_size}; }
  std::uint32_t hash(store::Id id) const { return codes_[id].hash; }

 private:
  struct Code {
    std::size_t start;
    std::uint32_t size, orders_size, hash;
  };

  disk::ByteWriter text_;
  store::BigVector<Code> codes_;
};

class PartWriter {
 public:
  /// Puts parts that hold `members`, the last with `bound`, which none of their hashes may pass.
  void put(const ValueCodes& codes, store::Id key, std::span<const store::Id> members, std::uint32_t bound,
           disk::RecordBatch& batch);

 private:
  void put_part(const ValueCodes& codes, store::Id key, std::span<const store::Id> members, std::uint32_t bound,
                disk::RecordBatch& batch);

  std::vector<std::vector<store::Id>> shares_;
  disk::ByteWriter key_orders_, payload_;
};

}  // namespace jertl::engine
