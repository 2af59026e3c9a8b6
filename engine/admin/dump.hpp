// A whole store as JSON Lines, and back. docs/store-format.md describes the lines.
#pragma once

#include <cstdint>
#include <iosfwd>

#include "engine/bridge/names.hpp"
#include "store/disk/block_writer.hpp"
#include "store/disk/codec/encoder.hpp"
#include "store/formats/text/text_input.hpp"
#include "store/tables/path.hpp"

namespace jertl::engine {

/// How a dump names a column by which a table of more than two is stored.
inline store::Path column_index(unsigned column) {
  return store::Path{}.then({store::Path::Step::Move::element, Value::small(column)});
}

/// Covers the values of the lines so far, and not how they are spelled.
class DumpChecksum {
 public:
  /// `encoder` has no known shapes.
  void add(store::disk::Encoder& encoder, Value line) {
    bytes_.clear();
    encoder.write(line, bytes_);
    sum_ = store::disk::stable_hash(bytes_.bytes(), sum_);
  }
  std::string text() const { return std::to_string(sum_); }

 private:
  store::disk::ByteWriter bytes_;
  std::uint64_t sum_ = 0;
};

/// Takes little memory. Stops early if `out` fails.
void write_dump(store::disk::Snapshot& snapshot, std::ostream& out, store::Budget& budget);

/// Writes all that a dump holds as a new store. Throws InputFault.
void read_dump(store::TextInput& input, store::disk::BlockWriter& writer, store::Budget& budget, unsigned threads);

}  // namespace jertl::engine
