// The elements of a `collect` in search trees, with a tally in each node. So the total over any range of keys, and the
// key at any rank, take logarithmic time.
#pragma once

#include "engine/join/aggregate/tally.hpp"
#include "store/tables/search_trees.hpp"

namespace jertl::engine {

class TallyTrees {
 public:
  using Root = store::TreeNode;

  struct Summary {
    Tally tally;
    std::int64_t keys = 0;
    std::int64_t fractional_keys = 0;  // those that are floats
  };

  TallyTrees(const Pool& pool, Total total) : pool_(pool), total_(total), trees_(pool) {}

  /// As Tally::count() does.
  void count(Root& root, Value key, Value element, int sign);
  void clear() { trees_.clear(); }

  Summary sum_up(Root root, const store::KeyRange& range = {}) const;
  /// The key of the element at `rank`, from 0, which must be there. With `distinct`, each key counts once.
  Value key_at(Root root, std::int64_t rank, bool distinct) const;

 private:
  struct Summaries {
    void sum_up(const Pool& pool, const Summaries* left, const Summaries* right);

    Summary own, subtree;
  };

  const Pool& pool_;
  Total total_;
  store::SearchTrees<Summaries> trees_;
};

}  // namespace jertl::engine
