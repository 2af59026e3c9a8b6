// Sorting and merging batches of changes.
#include "store/disk/collections/batch.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <tuple>
#include <utility>

#include "store/disk/collections/radix_sort.hpp"

namespace jertl::store::disk {
namespace {

constexpr std::size_t kMostRecordOverhead = 32;

template <class Item, class OrderOf>
void merge_sorted(BigVector<Item>& items, BigVector<Item> others, OrderOf order_of) {
  if (items.empty()) std::swap(items, others);
  if (others.empty()) return;
  BigVector<Item> merged;
  Item* next = merged.extend(items.size() + others.size());
  const Item* left = items.begin();
  const Item* right = others.begin();
  // Which side comes next is a toss of a coin, so it is no branch.
  while (left != items.end() && right != others.end()) {
    const bool is_right = order_of(*right) < order_of(*left);
    *next++ = *std::array{left, right}[is_right ? 1 : 0];
    left += is_right ? 0 : 1;
    right += is_right ? 1 : 0;
  }
  std::copy(right, std::as_const(others).end(), std::copy(left, std::as_const(items).end(), next));
  items = std::move(merged);
}

constexpr auto kOrderOfEdit = [](const RecordBatch::Edit& edit) { return edit.order; };

}  // namespace

Record RecordBatch::Edit::record() const {
  // The batch wrote these bytes itself, so they need no bound.
  ByteReader in(Bytes(start, std::numeric_limits<std::uint32_t>::max()));
  return read_record(Layout::identified, in);
}

void RecordBatch::put(std::uint64_t order, Bytes identity, Bytes payload) {
  constexpr std::size_t kLargestChunk = std::size_t{8} << 20;
  const std::size_t needed = identity.size() + payload.size() + kMostRecordOverhead;
  if (chunks_.empty() || chunks_.back().room() < needed) {
    const std::size_t size = chunks_.empty() ? 0 : std::min(4 * chunks_.back().size(), kLargestChunk);
    chunks_.emplace_back().reserve(std::max(size, needed));
  }
  ByteWriter& out = chunks_.back();
  edits_.push_back({order, out.bytes().data() + out.size()});
  write_record(order, identity, payload, out);
}

void RecordBatch::sort() {
  radix_sort(edits_, kOrderOfEdit);
  break_ties();
}

void RecordBatch::merge(RecordBatch other) {
  std::ranges::move(other.chunks_, std::back_inserter(chunks_));
  merge_sorted(edits_, std::move(other.edits_), kOrderOfEdit);
  break_ties();
}

/// Sorts the edits of each order by identity, and leaves one for each identity.
void RecordBatch::break_ties() {
  const auto rank = [](const Edit& edit) {
    const Record record = edit.record();
    return std::tuple(record.identity, record.payload.empty());
  };
  Edit* tie = std::ranges::adjacent_find(edits_, {}, kOrderOfEdit);
  if (tie == edits_.end()) return;
  while (tie != edits_.end()) {
    Edit* const end = std::find_if(tie, edits_.end(), [&](const Edit& edit) { return edit.order != tie->order; });
    std::ranges::sort(tie, end, {}, rank);
    tie = std::ranges::adjacent_find(end, edits_.end(), {}, kOrderOfEdit);
  }
  const auto repeats = std::ranges::unique(edits_, [](const Edit& left, const Edit& right) {
    return left.order == right.order && left.record().identity == right.record().identity;
  });
  edits_.resize(edits_.size() - repeats.size());
}

void OrderBatch::sort() {
  radix_sort(inserted_, std::identity());
  radix_sort(erased_, std::identity());
  cancel_out();
}

void OrderBatch::merge(OrderBatch other) {
  merge_sorted(inserted_, std::move(other.inserted_), std::identity());
  merge_sorted(erased_, std::move(other.erased_), std::identity());
  cancel_out();
}

void OrderBatch::cancel_out() {
  if (inserted_.empty() || erased_.empty()) return;
  OrderBatch net;
  std::ranges::set_difference(inserted_, erased_, std::back_inserter(net.inserted_));
  std::ranges::set_difference(erased_, inserted_, std::back_inserter(net.erased_));
  *this = std::move(net);
}

}  // namespace jertl::store::disk
