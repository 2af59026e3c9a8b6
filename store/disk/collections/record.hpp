// What a collection holds, and how one of them lies in a block.
#pragma once

#include <cstdint>
#include <limits>

#include "store/disk/codec/bytes.hpp"

namespace jertl::store::disk {

inline constexpr std::uint64_t kLastOrder = std::numeric_limits<std::uint64_t>::max();

enum class Layout : std::uint8_t {
  bare,        // a multiset of orders
  identified,  // a map from order and identity to a payload, which is never empty
};

/// Records are sorted by order, and then by identity.
struct Record {
  std::uint64_t order = 0;
  Bytes identity;
  Bytes payload;
  Bytes stored;  // all of it, as it lies in a block
};

/// For Layout::identified.
inline void write_record(std::uint64_t order, Bytes identity, Bytes payload, ByteWriter& out) {
  out.word(order);
  out.counted(identity);
  out.counted(payload);
}

inline Record read_record(Layout layout, ByteReader& in) {
  const Bytes start = in.rest();
  Record record{in.word()};
  if (layout == Layout::identified) {
    record.identity = in.counted();
    record.payload = in.counted();
  }
  record.stored = Bytes(start.data(), start.size() - in.rest().size());
  return record;
}

}  // namespace jertl::store::disk
