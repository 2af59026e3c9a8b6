// One block of a collection, with the range of orders that it covers.
#pragma once

#include "store/disk/collections/collection.hpp"

namespace jertl::store::disk {

struct RangedBlock {
  std::uint64_t low = 0;
  std::uint64_t high = kLastOrder;
  Bytes records;
};

inline BlockKey key_of(CollectionId id, std::uint64_t high) { return {static_cast<std::uint64_t>(id), high}; }

inline RangedBlock block_covering(Snapshot& snapshot, CollectionId id, std::uint64_t order) {
  const Block block = snapshot.seek(key_of(id, order));
  ByteReader in(block.bytes);
  require_sound(block.key == key_of(id, block.key.high) && block.key.high >= order, "a block is missing");
  const std::uint64_t low = in.word();
  require_sound(low <= order, "a block is missing");
  return {low, block.key.high, in.rest()};
}

}  // namespace jertl::store::disk
