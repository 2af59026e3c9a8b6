// Cuts a run of sorted records into blocks of at most one page. Records of one order always share a block.
#pragma once

#include "store/disk/collections/collection.hpp"

namespace jertl::store::disk {

class Packer {
 public:
  /// The first block's range starts at `low`.
  Packer(BlockWriter& writer, Collection collection, std::uint64_t low)
      : writer_(writer), collection_(collection), low_(low) {}

  void add(Bytes stored) {
    pending_.raw(stored);
    write_full_blocks();
  }
  void add(std::uint64_t bare_order) {
    pending_.word(bare_order);
    write_full_blocks();
  }

  /// Whether what is left is too little for a block of its own.
  bool is_sparse() const { return pending_.size() < kRoom / 4; }
  /// Whether what is left is better off with a neighbour of `size` bytes.
  bool would_join(std::size_t size) const { return pending_.size() == 0 || pending_.size() + size <= kRoom; }
  /// Writes what is left. The last block's range ends at `high`.
  void finish(std::uint64_t high);

 private:
  static constexpr std::size_t kRoom = BlockWriter::kOnePageBytes - kWordBytes;

  void write_full_blocks() {
    if (pending_.size() > next_cut_) [[unlikely]] {
      cut_until_two_are_left();
    }
  }
  void cut_until_two_are_left();
  bool cut(std::size_t wanted);
  void write(std::size_t size, std::uint64_t high);

  BlockWriter& writer_;
  Collection collection_;
  std::uint64_t low_;
  ByteWriter pending_;
  ByteWriter block_;
  std::size_t next_cut_ = 2 * kRoom;
};

}  // namespace jertl::store::disk
