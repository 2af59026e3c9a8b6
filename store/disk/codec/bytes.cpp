// The one place that sees the hash function.
#include "store/disk/codec/bytes.hpp"

#include <xxhash.h>

namespace jertl::store::disk {

std::uint64_t stable_hash(Bytes bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace jertl::store::disk
