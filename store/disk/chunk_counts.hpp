// The chunks of one table, each with the number of places that name it. One that none names is not stored.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "store/disk/codec/encoder.hpp"
#include "store/disk/collections/collection.hpp"

namespace jertl::store::disk {

/// Throws StoreFault if it is missing or unsound. Its bytes are good while the snapshot lives.
Chunk read_chunk(Snapshot& snapshot, CollectionId chunks, const Digest& digest);

/// Gathers what the facts that come and go do to the counts.
class ChunkCounts {
 public:
  ChunkCounts(const Pool& pool, const Budget& budget, KnownShapes shapes);
  ChunkCounts(const ChunkCounts&) = delete;
  ChunkCounts& operator=(const ChunkCounts&) = delete;
  ~ChunkCounts() = default;

  /// A fact that holds `value` comes, with a `change` of 1, or goes, with -1. It passes over none().
  void count(Value value, int change);

  /// Whether the values that were counted repeat so much that chunks would halve their size.
  bool saves_room() const;
  // Each of these may be called once, after which nothing else may.
  /// What must change in the stored chunks.
  RecordBatch changes(Snapshot& snapshot, CollectionId stored);
  /// Whether those are exactly the stored chunks.
  bool are_stored(Snapshot& snapshot, CollectionId stored);

 private:
  struct Entry {
    Digest digest;
    std::string bytes, key_orders;
    std::vector<std::size_t> inner;  // the places of the chunks that it names, all before its own
    double whole_size = 0;           // with those spelled out
    std::int64_t change = 0;
  };

  void add(const Digest& digest, Chunk chunk, std::span<const Digest> inner);

  const Budget& budget_;
  Encoder encoder_;
  ByteWriter scratch_;
  std::vector<Entry> entries_;
  std::map<Digest, std::size_t> places_;
  double chunked_size_ = 0, whole_size_ = 0;
};

}  // namespace jertl::store::disk
