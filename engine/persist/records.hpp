// How rows, index entries and paths are laid out as the records of collections.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/memory/kind.hpp"
#include "store/disk/catalog.hpp"
#include "store/disk/chunk_counts.hpp"
#include "store/disk/codec/decoder.hpp"

namespace jertl::engine {

namespace disk = store::disk;

/// An index entry is the top half of a key's hash, and then the top half of a row's order.
inline constexpr std::uint64_t kLowHalf = 0xFFFFFFFF;

inline std::uint32_t high_half(std::uint64_t word) { return static_cast<std::uint32_t>(word >> 32); }

/// A record's order and identity. The bytes are good until the next call of the RecordWriter that made them.
struct Address {
  std::uint64_t order;
  disk::Bytes identity;
};

/// It only reads the pool, so each of several threads may have its own.
class RecordWriter {
 public:
  RecordWriter(const Pool& pool, const store::Budget& budget, const disk::StoredTable& table)
      : pool_(pool), encoder_(pool, budget, table.shapes, table.has_chunks) {}

  /// Of the row with this identity, or of the group with this key.
  Address address_of(Value identity);
  /// The least index entry that a row with `key` at the index's path can have.
  std::uint64_t first_entry(Value key) { return encoder_.normal_hash(key) & ~kLowHalf; }
  /// What the index on `path` holds for a row. Good until the next call.
  std::span<const std::uint64_t> entries(const Path& path, const Row& row, std::uint64_t row_order);

  /// Good until the next call.
  disk::Record record_of(const Row& row);

 private:
  const Pool& pool_;
  disk::Encoder encoder_;
  disk::ByteWriter identity_, key_orders_, values_, payload_;
  std::vector<Value> found_;
  std::vector<std::uint64_t> entries_;
};

/// Safe on any bytes.
class RecordReader {
 public:
  /// `table` and what `snapshot` gives must outlive it.
  RecordReader(Pool& pool, const disk::StoredTable& table, std::function<disk::Snapshot&()> snapshot);

  /// Its flags say only whether it is given.
  Row row(const disk::Record& record);
  /// Appends the members of one part of a group, and gives the group's key.
  Value part(const disk::Record& record, std::vector<Value>& members);

 private:
  disk::Decoder decoder_;
};

/// The row comes, with a `change` of 1, or goes, with -1.
void count_chunks(disk::ChunkCounts& counts, const Row& row, int change);

/// An array: whether the path starts at the key, then a string for a field, an integer for an element, null for each.
Value path_to_value(Pool& pool, const Path& path);
/// Nothing for a value that is no path. The value must be pinned, or outlive the path.
std::optional<Path> path_from_value(const Pool& pool, Value value);
std::string encode_path(Pool& pool, const store::Budget& budget, const Path& path);
Path decode_path(Pool& pool, disk::Bytes bytes);

}  // namespace jertl::engine
