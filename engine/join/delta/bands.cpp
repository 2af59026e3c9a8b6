#include "engine/join/delta/bands.hpp"

namespace jertl::engine {

Bands::Bands(Context& context, Body& body, const MovingUses& uses, const std::vector<Slot>& known,
             const std::vector<Slot>& steady)
    : body_(body), pool_(context.pool), cancels_(uses.are_all) {
  const Bound bound = bound_from(known, body.frame.size());
  const Site site = site_of(context, body);
  std::vector<Slot> with_ends = steady;
  add_slots(with_ends, body.band_ends);
  for (const auto& [source, term, slots] : uses.comparisons) {
    std::vector<Term> ends;
    for (const Term::Test test : {Term::Test::at_least, Term::Test::at_most}) {
      const Slot slot = body.band_ends[test == Term::Test::at_least ? 0 : 1];
      if (!cancels_ && term.is_bound() && term.test != test) continue;
      ends.push_back({.path = term.path,
                      .test = test,
                      .slot = slot,
                      .needs = {slot},
                      .view = term.view,
                      .of_instant = term.of_instant});
    }
    bands_.push_back({term.test, Limit(term, bound, site), SeedSearch(context, body, *source, with_ends, ends), slots});
    if (!cancels_) return;
  }
  for (const Formula& guard : uses.guards) guards_.emplace_back(*guard, bound, site);
  for (const Formula& definition : uses.definitions) definitions_.emplace_back(*definition, bound, site);
  passed_.resize(guards_.size());
}

std::unique_ptr<Bands> Bands::of_total(Context& context, Body& body, const NestedRead& read) {
  MovingUses uses = MovingUses::find(body, context.pool, read.shared, {}, nullptr, read.top);
  for (const MovingUses::Comparison& comparison : uses.comparisons) {
    uses.are_all = uses.are_all && comparison.source == uses.comparisons.front().source;
  }
  // With nothing to compare, the matches of a seed stand or fall together, and are likely to be few.
  const auto is_in_seed = [&](const Goal* goal) { return all_among(goal->binds, read.shared); };
  if (uses.comparisons.empty() && (!uses.are_all || std::ranges::all_of(body.premises, is_in_seed))) return nullptr;
  return std::make_unique<Bands>(context, body, uses, read.shared, read.shared);
}

void Bands::renew_allowance() {
  for (Band& band : bands_) band.search.renew_allowance();
}

bool Bands::measure(Moment moment) {
  Frame frame = body_.frame.data();
  for (const Operand& definition : definitions_) {
    if (definition(frame).is_none()) return false;
  }
  for (std::size_t at = 0; at < guards_.size(); ++at) {
    const Value outcome = guards_[at](frame);
    if (outcome.is_none() || (moment == Moment::now && passed_[at] != pool_.truthy(outcome))) return false;
    passed_[at] = pool_.truthy(outcome);
  }
  return std::ranges::all_of(bands_, [&](Band& band) {
    const Limit::Place& place = band.places[moment == Moment::now ? 1 : 0] = band.limit(frame);
    const bool has_order = place.finding == Finding::found && !place.end.value.is_array();
    return has_order && place.end.sort() == band.places[0].end.sort();
  });
}

Value Bands::end_of(const Limit::Place& place, bool is_high) const {
  const store::KeyRange::End end = place.moved(is_high, 1);
  return end.number ? pool_.floating(*end.number) : end.value;
}

bool Bands::for_each_crossing(store::FunctionRef<void(std::size_t band)> visit) {
  for (std::size_t number = 0; number < bands_.size(); ++number) {
    Band& band = bands_[number];
    const auto search = [&](Value low, Value high) {
      bind_slots(body_, body_.band_ends, std::array{low, high});
      return band.search.run([&] {
        visit(number);
        return true;
      });
    };
    const auto& [before, now] = band.places;
    if (cancels_ && !now.end.number && before.end.value == now.end.value) continue;
    const auto less = [this](Value one, Value other) { return std::is_lt(pool_.compare(one, other)); };
    const Value low = std::min(end_of(before, false), end_of(now, false), less);
    const Value high = std::max(end_of(before, true), end_of(now, true), less);
    if (!(band.test == Term::Test::equal ? search(low, low) && search(high, high) : search(low, high))) return false;
  }
  return true;
}

}  // namespace jertl::engine
