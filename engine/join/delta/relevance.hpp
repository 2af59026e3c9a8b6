// Narrows down which matches a change under `not`, `exists` or `collect` has touched.
#pragma once

#include "engine/join/delta/seed_search.hpp"

namespace jertl::engine {

/// Turns what the changed facts of a nested read say into seeds that bind more slots than the read shares.
class Narrowing {
 public:
  virtual ~Narrowing() = default;

  /// Replaces tuples of `inputs` by tuples of `slots`. False if the read's plain seeds must do.
  virtual bool narrow(store::TupleSet& seeds) = 0;
  /// Whether it finds its seeds among the facts of this goal.
  virtual bool reads(const Goal& goal) const = 0;

  std::vector<Slot> inputs, slots;
  LazyPlan to_matches;
};

/// For guards that tie the nested facts to a premise, as in "no later one" or a running total. May give null.
std::unique_ptr<Narrowing> narrow_by_ties(Context& context, Body& body, const NestedRead& read);
/// For a `collect` that a premise is compared with, as in "above the average". May give null.
std::unique_ptr<Narrowing> narrow_by_bands(Context& context, Body& body, const NestedRead& read);

struct Relevance {
  Relevance(Context& context, Body& body, const NestedRead& read);

  std::vector<Slot> inputs;  // of the plain seeds
  Witnesses outcome;
  std::unique_ptr<Narrowing> narrowing;
  std::optional<Witnesses> narrow_outcome;
};

}  // namespace jertl::engine
