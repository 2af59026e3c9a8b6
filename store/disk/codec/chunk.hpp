// A long value, or a long part of one, that a table stores once and names by its digest wherever it stands.
#pragma once

#include <array>

#include "store/disk/codec/bytes.hpp"

namespace jertl::store::disk {

/// A value is a chunk if it takes this many bytes, once the chunks inside it have given way to their digests.
inline constexpr std::size_t kLeastChunkBytes = 128;

using Digest = std::array<std::uint64_t, 2>;

inline Digest digest_of(Bytes bytes) {
  const std::uint64_t first = stable_hash(bytes);
  return {first, stable_hash(bytes, first)};
}

struct Chunk {
  Bytes bytes;
  Bytes key_orders;
};

}  // namespace jertl::store::disk
