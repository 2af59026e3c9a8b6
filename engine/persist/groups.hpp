// How the groups of a table of tuples lie in a collection.
//
// A group is the tuples that have one value, its key, in one column. Its members are the rest of those tuples.
// A group is cut into parts by the hashes of its members, so that one change rewrites little of a large group. A
// part's order is the hash of the group's key and then a bound, half a word each. A member is in the first part whose
// bound is not below its own hash.
#pragma once

#include <span>
#include <vector>

#include "engine/persist/records.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

/// The columns by which the table has groups.
store::Columns stored_columns(const disk::StoredTable& table);

/// Tuples as the groups of one column. A tuple that has no other has null for its member.
struct GroupedBy {
  unsigned member_width() const { return std::max(width - 1, 1U); }
  template <class Word>
  void append_member(const Word* tuple, Word null, std::vector<Word>& members) const {
    for (unsigned at = 0; at < width; ++at) {
      if (at != column) members.push_back(tuple[at]);
    }
    if (width == 1) members.push_back(null);
  }
  /// Throws StoreFault if the last member is cut short.
  void for_each_tuple(Value key, std::span<const Value> members, store::TupleVisitor visit) const;

  unsigned width;
  unsigned column;
};

/// A member's hash is those of its values, folded from 0.
constexpr std::uint32_t fold_hash(std::uint32_t so_far, std::uint32_t hash) { return so_far * 0x9E3779B1U + hash; }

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
  explicit PartWriter(unsigned member_width) : member_width_(member_width) {}

  /// Puts parts that hold `members`, the last with `bound`, which none of their hashes may pass.
  void put(const ValueCodes& codes, store::Id key, std::span<const store::Id> members, std::uint32_t bound,
           disk::RecordBatch& batch);

 private:
  void put_part(const ValueCodes& codes, store::Id key, std::span<const store::Id> members, std::uint32_t bound,
                disk::RecordBatch& batch);

  unsigned member_width_;
  std::vector<std::vector<store::Id>> shares_;
  disk::ByteWriter key_orders_, payload_;
};

}  // namespace jertl::engine
