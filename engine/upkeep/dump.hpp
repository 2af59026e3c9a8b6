// A whole store as JSON Lines, and back. docs/store-format.md describes the lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>

#include "engine/memory/memory.hpp"
#include "store/disk/codec/encoder.hpp"
#include "store/disk/snapshot.hpp"
#include "store/text/text_input.hpp"

namespace jertl::engine {

inline constexpr std::int64_t kDumpVersion = 1;
/// How much deeper than its values a line is nested.
inline constexpr std::size_t kDumpLineDepth = 2;

/// Covers the values of the lines so far, and not how they are spelled.
class DumpChecksum {
 public:
  explicit DumpChecksum(const Pool& pool) : encoder_(pool) {}

  void add(Value line) {
    bytes_.clear();
    encoder_.write(line, bytes_);
    sum_ = store::disk::stable_hash(bytes_.bytes(), sum_);
  }
  std::string text() const { return std::to_string(sum_); }

 private:
  store::disk::Encoder encoder_;
  store::disk::ByteWriter bytes_;
  std::uint64_t sum_ = 0;
};

/// Takes little memory. Stops early if `out` fails.
void write_dump(store::disk::Snapshot& snapshot, std::ostream& out, store::Watch& watch, std::size_t max_depth);

/// Puts the tables of a dump, with their join paths, and its clock into an empty memory. Throws InputFault.
void read_dump(store::TextInput& input, Memory& memory, store::Watch& watch);

}  // namespace jertl::engine
