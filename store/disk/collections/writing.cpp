// Merges a sorted batch into a collection. Only the blocks that it falls in are read, and a fresh collection has none.
#include <optional>
#include <tuple>

#include "store/base/prefetch.hpp"
#include "store/disk/collections/packer.hpp"
#include "store/disk/collections/ranged_block.hpp"

namespace jertl::store::disk {
namespace {

class RecordMerge {
 public:
  static constexpr Layout kLayout = Layout::identified;

  explicit RecordMerge(const RecordBatch& batch) : edits_(batch.edits()) {}

  std::optional<std::uint64_t> next_order() const {
    return edits_.empty() ? std::nullopt : std::optional(edits_.front().order);
  }

  void merge(const RangedBlock& block, Packer& packer) {
    for (ByteReader in(block.records); !in.done();) {
      const Record stored = read_record(kLayout, in);
      bool replaced = false;
      while (!edits_.empty() && edits_.front().order <= stored.order) {
        const Record edit = edits_.front().record();
        if (edit.order == stored.order && edit.identity > stored.identity) break;
        replaced = edit.order == stored.order && edit.identity == stored.identity;
        take_edit(packer);
      }
      if (!replaced) packer.add(stored.stored);
    }
    while (!edits_.empty() && edits_.front().order <= block.high) take_edit(packer);
  }

 private:
  void take_edit(Packer& packer) {
    // The records lie in the order in which they were made, so each is a cache miss.
    constexpr std::size_t kAhead = 12;
    constexpr std::size_t kCacheLine = 64;
    if (edits_.size() > kAhead) {
      store::prefetch(edits_[kAhead].start);
      store::prefetch(edits_[kAhead].start + kCacheLine);
    }
    const Record edit = edits_.front().record();
    if (!edit.payload.empty()) packer.add(edit.stored);
    edits_ = edits_.subspan(1);
  }

  std::span<const RecordBatch::Edit> edits_;
};

class OrderMerge {
 public:
  static constexpr Layout kLayout = Layout::bare;

  explicit OrderMerge(const OrderBatch& batch) : inserted_(batch.inserted()), erased_(batch.erased()) {}

  std::optional<std::uint64_t> next_order() const {
    if (inserted_.empty() && erased_.empty()) return std::nullopt;
    return std::min(inserted_.empty() ? kLastOrder : inserted_.front(), erased_.empty() ? kLastOrder : erased_.front());
  }

  void merge(const RangedBlock& block, Packer& packer) {
    for (ByteReader in(block.records); !in.done();) {
      const std::uint64_t stored = in.word();
      insert_up_to(stored, packer);
      while (!erased_.empty() && erased_.front() < stored) erased_ = erased_.subspan(1);
      if (!erased_.empty() && erased_.front() == stored) {
        erased_ = erased_.subspan(1);
      } else {
        packer.add(stored);
      }
    }
    insert_up_to(block.high, packer);
    while (!erased_.empty() && erased_.front() <= block.high) erased_ = erased_.subspan(1);
  }

 private:
  void insert_up_to(std::uint64_t order, Packer& packer) {
    for (; !inserted_.empty() && inserted_.front() <= order; inserted_ = inserted_.subspan(1)) {
      packer.add(inserted_.front());
    }
  }

  std::span<const std::uint64_t> inserted_;
  std::span<const std::uint64_t> erased_;
};

/// Rewrites `block`, and takes in the blocks after it for as long as it stays sparse.
template <class Merge>
void rewrite_from(RangedBlock block, BlockWriter& writer, CollectionId id, Merge& edits) {
  Packer packer(writer, {id, Merge::kLayout}, block.low);
  edits.merge(block, packer);
  while (block.high != kLastOrder && packer.is_sparse()) {
    const RangedBlock next = block_covering(writer.before(), id, block.high + 1);
    if (!packer.would_join(next.records.size())) break;
    writer.erase(key_of(id, block.high));
    block = next;
    edits.merge(block, packer);
  }
  packer.finish(block.high);
}

template <class Merge>
void merge_into(BlockWriter& writer, CollectionId id, Age age, Merge edits) {
  if (age == Age::fresh) return rewrite_from(RangedBlock{}, writer, id, edits);
  while (const auto order = edits.next_order()) {
    rewrite_from(block_covering(writer.before(), id, *order), writer, id, edits);
  }
}

}  // namespace

void apply(BlockWriter& writer, CollectionId id, Age age, const RecordBatch& batch) {
  merge_into(writer, id, age, RecordMerge(batch));
}

void apply(BlockWriter& writer, CollectionId id, Age age, const OrderBatch& batch) {
  merge_into(writer, id, age, OrderMerge(batch));
}

void destroy(BlockWriter& writer, CollectionId id) {
  if (id == CollectionId::none) return;
  for (std::uint64_t from = 0;;) {
    const std::uint64_t high = block_covering(writer.before(), id, from).high;
    writer.erase(key_of(id, high));
    if (high == kLastOrder) return;
    from = high + 1;
  }
}

}  // namespace jertl::store::disk
