// Blocks are filled to the brim but for the last two of a run, which share what is left. So a load is dense, and a
// block that outgrows its page becomes two halves.
#include "store/disk/collections/packer.hpp"

#include "store/disk/collections/ranged_block.hpp"

namespace jertl::store::disk {

void Packer::cut_until_two_are_left() {
  while (pending_.size() > 2 * kRoom && cut(kRoom)) {
  }
  // What is left may all be of one order, and is then not worth looking through again until it has doubled.
  next_cut_ = pending_.size() > 2 * kRoom ? 2 * pending_.size() : 2 * kRoom;
}

void Packer::finish(std::uint64_t high) {
  while (pending_.size() > kRoom && cut(std::min(kRoom, pending_.size() / 2 + kRoom / 16))) {
  }
  write(pending_.size(), high);
}

/// Writes the most records that fit in `wanted` bytes, or else those of the first order. False if that is all of them.
bool Packer::cut(std::size_t wanted) {
  std::size_t size = 0;
  std::uint64_t high = 0;
  ByteReader in(pending_.bytes());
  std::uint64_t previous = read_record(collection_.layout, in).order;
  while (!in.done()) {
    const std::size_t offset = pending_.size() - in.rest().size();
    if (offset > wanted && size > 0) break;
    const std::uint64_t order = read_record(collection_.layout, in).order;
    if (order != previous) {
      size = offset;
      high = previous;
    }
    previous = order;
  }
  if (size > 0) write(size, high);
  return size > 0;
}

void Packer::write(std::size_t size, std::uint64_t high) {
  block_.clear();
  block_.word(low_);
  block_.raw(pending_.bytes().substr(0, size));
  writer_.put(key_of(collection_.id, high), block_.bytes());
  pending_.drop_front(size);
  low_ = high + 1;
}

}  // namespace jertl::store::disk
