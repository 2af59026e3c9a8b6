// When a value moves that facts are only compared with, such as a clock or an average, just the facts between the old
// bound and the new one can match differently. Those lie in a band of an ordered index.
#pragma once

#include "engine/join/delta/seed_search.hpp"

namespace jertl::engine {

/// How a body uses some values that move.
struct MovingUses {
  /// Moves are those of `slots`, and of the `collect`s in `total`, which may be null. They follow from `known`.
  static MovingUses find(Body& body, Pool& pool, const std::vector<Slot>& known, std::vector<Slot> slots,
                         const Goal* mover, const Goal* total);

  struct Comparison {
    Goal* source;
    Term term;
    std::vector<Slot> slots;  // that a crossing fact gives a seed
  };

  std::vector<Comparison> comparisons;
  std::vector<Formula> guards;       // that need only what is known
  std::vector<Formula> definitions;  // likewise
  /// There are no others, so a match that these leave alone has the same results as before.
  bool are_all = true;
};

class Bands {
 public:
  /// `uses` follow from `known`, of which `steady` do not move.
  Bands(Context& context, Body& body, const MovingUses& uses, const std::vector<Slot>& known,
        const std::vector<Slot>& steady);
  /// For the `collect` of a nested read. All its bands have one source. Null if they could not narrow its seeds.
  static std::unique_ptr<Bands> of_total(Context& context, Body& body, const NestedRead& read);

  std::size_t size() const { return bands_.size(); }
  const Goal& source(std::size_t band) const { return bands_[band].search.source(); }
  const std::vector<Slot>& slots(std::size_t band) const { return bands_[band].slots; }

  void renew_allowance();
  /// Takes the bounds from the frame: call it for Moment::before, and then for now. False if more may have changed
  /// than the bands hold.
  bool measure(Moment moment);
  /// Visits at least the facts in the bands, with each one's slots in the frame. False if there are too many.
  bool for_each_crossing(store::FunctionRef<void(std::size_t band)> visit);

 private:
  struct Band {
    Term::Test test;
    Limit limit;
    SeedSearch search;
    std::vector<Slot> slots;
    std::array<Limit::Place, 2> places;  // before and now
  };

  Value end_of(const Limit::Place& place, bool is_high) const;

  Body& body_;
  Pool& pool_;
  bool cancels_;  // else a band holds all that passes at either moment
  std::vector<Band> bands_;
  std::vector<Operand> guards_, definitions_;
  std::vector<bool> passed_;  // by guard, before
};

}  // namespace jertl::engine
