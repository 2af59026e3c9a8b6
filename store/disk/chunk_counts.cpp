// A chunk's record has the first word of its digest for an order, and the second for an identity.
#include "store/disk/chunk_counts.hpp"

#include <algorithm>
#include <optional>

#include "store/base/faults.hpp"

namespace jertl::store::disk {
namespace {

struct StoredChunk {
  std::uint64_t count = 0;
  Chunk chunk;
};

ByteWriter identity_of(const Digest& digest) {
  ByteWriter identity;
  identity.word(digest[1]);
  return identity;
}

StoredChunk find_chunk(Snapshot& snapshot, CollectionId chunks, const Digest& digest) {
  StoredChunk stored;
  read_one(snapshot, chunks, digest[0], identity_of(digest).bytes(), [&](const Record& record) {
    ByteReader in(record.payload);
    stored.count = in.varint();
    stored.chunk.key_orders = in.counted();
    stored.chunk.bytes = in.rest();
    require_sound(stored.count > 0 && digest_of(in.rest()) == digest, "a chunk is malformed");
  });
  return stored;
}

/// The digest is no defence against values that are made to collide.
void require_same(Bytes one, Bytes other) {
  if (one != other) throw StoreFault("two different values have the same digest, so the store cannot hold both");
}

}  // namespace

Chunk read_chunk(Snapshot& snapshot, CollectionId chunks, const Digest& digest) {
  const StoredChunk stored = find_chunk(snapshot, chunks, digest);
  require_sound(stored.count > 0, "a chunk is missing");
  return stored.chunk;
}

ChunkCounts::ChunkCounts(const Pool& pool, const Budget& budget, KnownShapes shapes)
    : budget_(budget), encoder_(pool, budget, std::move(shapes), true) {
  encoder_.on_chunk = [this](const Digest& digest, Chunk chunk, std::span<const Digest> inner) {
    add(digest, chunk, inner);
  };
}

void ChunkCounts::add(const Digest& digest, Chunk chunk, std::span<const Digest> inner) {
  const auto [place, is_new] = places_.try_emplace(digest, entries_.size());
  if (!is_new) return require_same(entries_[place->second].bytes, chunk.bytes);
  const auto size = static_cast<double>(chunk.bytes.size());
  Entry entry{digest, std::string(chunk.bytes), std::string(chunk.key_orders), {}, size};
  for (const Digest& named : inner)
    entry.whole_size += entries_[entry.inner.emplace_back(places_.at(named))].whole_size;
  entries_.push_back(std::move(entry));
  chunked_size_ += size;
}

void ChunkCounts::count(Value value, int change) {
  if (value.is_none()) return;
  scratch_.clear();
  encoder_.write(value, scratch_);
  chunked_size_ += static_cast<double>(scratch_.size());
  whole_size_ += static_cast<double>(scratch_.size());
  for (const Digest& named : encoder_.named_chunks()) {
    Entry& entry = entries_[places_.at(named)];
    entry.change += change;
    whole_size_ += entry.whole_size;
  }
}

bool ChunkCounts::saves_room() const { return whole_size_ >= 2 * chunked_size_ && !entries_.empty(); }

RecordBatch ChunkCounts::changes(Snapshot& snapshot, CollectionId stored) {
  constexpr std::size_t kChunksBetweenChecks = 1024;
  RecordBatch batch;
  ByteWriter payload;
  for (std::size_t place = entries_.size(); place-- > 0;) {
    if (place % kChunksBetweenChecks == 0) budget_.check();
    const Entry& entry = entries_[place];
    const StoredChunk before = find_chunk(snapshot, stored, entry.digest);
    if (before.count > 0) require_same(before.chunk.bytes, entry.bytes);
    if (entry.change == 0) continue;
    const std::int64_t count = static_cast<std::int64_t>(before.count) + entry.change;
    require_sound(count >= 0, "a chunk has the wrong count");
    const int inner_change = before.count == 0 ? 1 : count == 0 ? -1 : 0;
    for (const std::size_t inner : entry.inner) entries_[inner].change += inner_change;
    if (count == 0) {
      batch.erase(entry.digest[0], identity_of(entry.digest).bytes());
      continue;
    }
    payload.clear();
    payload.varint(static_cast<std::uint64_t>(count));
    payload.counted(entry.key_orders);
    payload.raw(entry.bytes);
    batch.put(entry.digest[0], identity_of(entry.digest).bytes(), payload.bytes());
  }
  batch.sort();
  return batch;
}

bool ChunkCounts::are_stored(Snapshot& snapshot, CollectionId stored) {
  std::size_t records = 0;
  read_all(snapshot, {stored, Layout::identified}, [&](const Record& /*record*/) { ++records; });
  for (const Entry& entry : entries_) {
    for (const std::size_t inner : entry.inner) ++entries_[inner].change;
  }
  return records == entries_.size() && std::ranges::all_of(entries_, [&](const Entry& entry) {
           return static_cast<std::int64_t>(find_chunk(snapshot, stored, entry.digest).count) == entry.change;
         });
}

}  // namespace jertl::store::disk
