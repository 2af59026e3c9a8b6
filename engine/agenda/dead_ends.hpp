// The facts in one chain that cannot lead to a firing, so that later searches jump over them.
//
// A rule that counts or adds up changes a fact that all of its matches share. Each firing then starts a new search,
// which would pass again every fact that has been dealt with.
#pragma once

#include <unordered_map>

#include "engine/agenda/history.hpp"

namespace jertl::engine {

class DeadEnds {
 public:
  using Entry = store::HashIndex::Entry;

  DeadEnds(Context& context, History& history, Way& way, const FactStep& step);

  // Each runs inside a Running of the way's body, with the facts before the step in place.

  /// Forgets what may no longer be true.
  void review();
  /// The first entry from this one on that is not known to be a dead end.
  Entry skip(Entry entry);
  /// Notes the entry, which `next` follows, if its fact has gone, fails a condition that concerns it alone, or has had
  /// its one firing.
  bool check(Entry entry, RowId row, Entry next);

 private:
  Context& context_;
  History& history_;
  Way& way_;
  Goal& goal_;
  Plan own_conditions_;
  bool completes_occasion_ = false;

  std::unordered_map<Entry, Entry> next_;
  Value other_facts_;
  std::size_t openings_ = 0;
};

}  // namespace jertl::engine
