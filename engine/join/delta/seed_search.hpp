// The parts that all ways of finding seeds share.
#pragma once

#include "engine/join/plan/executor.hpp"
#include "engine/join/plan/planner.hpp"

namespace jertl::engine {

struct Change {
  FactRef fact;
  bool added;
};

/// Adds the values that the frame has for `slots`. Gives their number among `tuples`.
std::uint32_t note_slots(const Body& body, std::span<const Slot> slots, store::TupleSet& tuples);
void bind_slots(Body& body, std::span<const Slot> slots, std::span<const Value> values);

/// The fact goals that bind the body's own slots: its premises, and those under an `exists` that binds.
std::vector<Goal*> sources_of(Body& body);

/// What a SeedSearch of `source` binds.
std::vector<Slot> found_by(const Goal& source);

/// Searches the facts of one goal, as they are now, by terms that its own conditions do not give it.
class SeedSearch {
 public:
  /// `terms` need no slots but `known`. The goal's own equalities are added to them.
  SeedSearch(Context& context, Body& body, Goal& source, std::vector<Slot> known, std::vector<Term> terms);

  const Goal& source() const { return *source_; }
  /// Allows the searches from here on to try about as many rows as two scans would.
  void renew_allowance();
  /// May give facts that fail the terms. False if the allowance is spent. `sink` gives false to end this search.
  bool run(Sink sink);
  /// In the sink: Lookup::place_in_order().
  Value place_in_order() const;

 private:
  Context* context_;
  Body* body_;
  Goal* source_;
  Plan plan_;
  std::size_t allowance_ = 0;
};

/// The harmless `:=` of the body itself by which `top` gets what it needs and is not `known`, in the order written.
std::vector<Goal*> assignments_for(const Goal& top, const std::vector<Slot>& known, Body& body);

/// The matches of the `not` or `exists` around a nested read, for the values of some slots.
class Witnesses {
 public:
  Witnesses(Context& context, Body& body, Goal* top, std::vector<Slot> slots);

  /// Whether those slots, and what is worked out from them, are all that it depends on.
  bool is_decided() const { return is_decided_; }
  /// Whether its conditions have a match, for what is in the frame. Only if is_decided().
  bool has_witness(Moment moment);
  /// Drops each seed for which it comes out now as it did before, as it does for a second witness.
  void drop_unchanged(store::TupleSet& seeds);

 private:
  Context& context_;
  Body& body_;
  Goal* top_;
  std::vector<Slot> slots_;
  std::vector<Goal*> goals_;
  bool is_decided_ = false;
  LazyPlan plan_;
};

}  // namespace jertl::engine
