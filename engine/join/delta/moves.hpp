// A fact that replaces another, and differs from it only in what the rule compares or ignores, as a clock's tick does.
//
// The matches of the two then cancel, but for those with a fact that the bound has crossed.
#pragma once

#include "engine/join/delta/bands.hpp"

namespace jertl::engine {

class Moves {
 public:
  Moves(Context& context, Body& body, Goal& premise);

  const Goal& premise() const { return premise_; }
  /// Removes such pairs of facts from `changes`, and keeps them until the next call. False if there are none.
  bool take_from(std::vector<Change>& changes);
  /// How many sets of starts it has. No two starts of one set reach the same match.
  std::size_t sources() const;
  /// Readies the frame for each search from an old fact, or else from a new one, and hands `run` its plan.
  bool for_each_start(bool added, store::FunctionRef<bool(Plan&)> run);

 private:
  struct Crossing {
    std::array<FactRef, 2> facts;  // the old and the new
    std::size_t band;
    store::TupleSet seeds;
  };

  /// Leaves the fact's slots in the frame. False unless it matches in exactly one way.
  bool match(const FactRef& fact);
  bool add(const FactRef& old_fact, const FactRef& new_fact);

  Context& context_;
  Body& body_;
  Goal& premise_;
  std::vector<Slot> steady_;
  std::unique_ptr<Bands> bands_;  // null if no matches can cancel
  Plan to_slots_;
  std::vector<LazyPlan> to_matches_;  // by band
  std::vector<Crossing> starts_;
};

}  // namespace jertl::engine
