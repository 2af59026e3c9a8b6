// Narrows down which matches a change under `not`, `exists` or `collect` has touched.
#pragma once

#include "engine/join/plan/planner.hpp"
#include "store/tables/tuple_set.hpp"

namespace jertl::engine {

struct Change {
  FactRef fact;
  bool added;
};

class Relevance {
 public:
  Relevance(Context& context, Body& body, const NestedRead& read);

  /// Drops each seed for which the `not` or `exists` comes out now as it did before, as it does for a second witness.
  void drop_unchanged(store::TupleSet& seeds);

  /// Whether guards tie the nested facts to the match around them, as those of a time window do.
  bool has_ties() const { return tied_.size() > 1; }
  /// Whether one of `changes` may pass those guards, for the match that is in the frame.
  bool concerns_match(std::span<const Change> changes);

 private:
  Context& context_;
  Body& body_;
  const NestedRead& read_;
  bool seeds_decide_ = false;
  std::vector<Slot> around_;  // bound where the read begins
  std::vector<Goal*> tied_;   // its goal, then the guards
  LazyPlan outcome_, ties_;
};

}  // namespace jertl::engine
