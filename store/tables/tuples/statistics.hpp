// What a sample says about a set of tuples, for a planner.
#pragma once

#include <map>
#include <vector>

#include "store/tables/tuples/grouping.hpp"

namespace jertl::store {

/// The same tuples in the same order give the same answers.
class Statistics {
 public:
  /// `whole` has every column of its `size` tuples.
  Statistics(const Grouping& whole, unsigned width, std::size_t size);

  std::size_t size() const { return size_; }
  /// About how many combinations stand in `columns`, among the tuples that agree with `tuple` in `fixed`. Skew lowers
  /// the answer, since a join is likeliest to meet the commonest ids.
  double distinct(Columns columns, Columns fixed = 0, const Id* tuple = nullptr);
  /// About how many words a bitmap of the column takes.
  double words(unsigned column) const { return words_[column]; }

 private:
  double estimate(Columns columns, Columns fixed, const Id* tuple) const;

  unsigned width_;
  std::size_t size_;
  std::vector<Id> sample_;  // tuple after tuple
  std::vector<double> words_;
  std::map<std::vector<Id>, double> answers_;
};

}  // namespace jertl::store
