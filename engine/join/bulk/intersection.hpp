// The intersection of several sets of ids, less some others.
#pragma once

#include <vector>

#include "store/tables/ids/id_set.hpp"

namespace jertl::engine::bulk {

/// The room of one operator on one thread. The sets must not change until forget().
class Intersection {
 public:
  /// Null stands for the empty set, and only where it is negated.
  struct Operand {
    const store::IdSet* set;
    bool negated;
  };

  /// At least one operand is not negated. The result is good until the next call.
  store::IdSpan of(std::span<const Operand> operands);
  void forget();

 private:
  /// A list that an outer loop holds still is spread into a bitmap, where an id is found without a search.
  struct Marks {
    const store::IdSet* last = nullptr;
    const store::IdSet* marked = nullptr;
    std::vector<store::BitWord> words;

    void mark(const store::IdSet* set);
  };

  store::IdSpan of_bitmaps(std::span<const Operand> operands);
  store::Id* sift(std::span<const store::Id> candidates, const Operand& operand, Marks& marks);

  std::vector<Marks> marks_;  // by operand
  std::vector<store::Id> ids_;
  std::vector<store::BitWord> words_;
};

}  // namespace jertl::engine::bulk
