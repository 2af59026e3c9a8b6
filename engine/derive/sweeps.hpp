// The order in which the keys of a cycle are looked at again, where the best candidate cannot be trusted to be final.
//
// A sweep takes each key at most once. The first goes as the keys come, and shows which follow from which. Later ones
// go along that, so where no key follows from itself, as in the longest paths of a plan, the second is the last.
#pragma once

#include <optional>
#include <queue>

#include "engine/bridge/names.hpp"
#include "store/tables/tuple_set.hpp"

namespace jertl::engine {

class Sweeps {
 public:
  /// The place of its relation in the stratum, and its identity.
  using Key = std::array<Value, 2>;

  void note_dependency(Key premise, Key conclusion);
  /// Has the key looked at: in this sweep, unless that has passed it.
  void touch(Key key);

  /// False if no key waits.
  bool begin_sweep();
  /// Nothing at the end of the sweep.
  std::optional<Key> next();

 private:
  using Number = std::uint32_t;
  using Turn = std::pair<std::size_t, Number>;

  Number number_of(Key key);
  void sort_keys();

  store::TupleSet keys_;
  store::TupleSet dependencies_;    // pairs of numbers
  std::vector<std::size_t> turns_;  // by number: a permutation, counted from 1
  std::vector<bool> waits_;         // by number

  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> due_;
  std::vector<Number> passed_;  // that wait for the next sweep
  std::size_t turn_ = ~std::size_t{0};
  std::size_t taken_since_sorting_ = 0;
};

}  // namespace jertl::engine
