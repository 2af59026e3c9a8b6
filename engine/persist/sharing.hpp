// Shares the encoding and sorting of a large table among threads.
#pragma once

#include <vector>

#include "engine/persist/records.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine {

/// The changes to one table's collections.
struct Batches {
  disk::RecordBatch records;
  std::vector<disk::OrderBatch> indexes;
};

struct Sharing {
  struct Task {
    std::size_t items = 0;
    std::size_t rows = 0;  // that would be as much work
    std::size_t indexes = 0;
  };
  /// Adds the items from `first` up to `end` to the batches.
  using Work = store::FunctionRef<void(std::size_t first, std::size_t end, Batches&)>;

  /// The batches are sorted, and the same however the work was shared.
  Batches gather(Task task, Work work) const;

  const store::Budget& budget;
  unsigned threads;
};

}  // namespace jertl::engine
