// Each thread takes turns of items until none is left, and sorts what it has made.
#include "engine/persist/sharing.hpp"

#include <algorithm>
#include <atomic>

#include "store/base/thread_pool.hpp"

namespace jertl::engine {

Batches Sharing::gather(Task task, Work work) const {
  constexpr std::size_t kRowsInATurn = 8192;
  constexpr std::size_t kMostThreads = 4;  // beyond that, merging costs what sharing saves
  const std::size_t turns = task.rows / kRowsInATurn + 1;
  const std::size_t turn_size = task.items / turns + 1;
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    Batches batches{.indexes = std::vector<disk::OrderBatch>(task.indexes)};
    for (std::size_t first = 0; (first = next.fetch_add(turn_size)) < task.items;) {
      if (first != 0) budget.check();
      work(first, std::min(task.items, first + turn_size), batches);
    }
    batches.records.sort();
    for (disk::OrderBatch& index : batches.indexes) index.sort();
    return batches;
  };

  std::vector<Batches> shares(std::min<std::size_t>({std::max(threads, 1U), turns, kMostThreads}));
  store::ThreadPool(threads).run(shares.size(), [&](std::size_t share, unsigned) { shares[share] = take_turns(); });
  Batches all = std::move(shares.front());
  for (Batches& share : std::span(shares).subspan(1)) {
    all.records.merge(std::move(share.records));
    for (std::size_t index = 0; index < task.indexes; ++index)
      all.indexes[index].merge(std::move(share.indexes[index]));
  }
  return all;
}

}  // namespace jertl::engine
