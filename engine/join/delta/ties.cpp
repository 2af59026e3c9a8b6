// A changed fact under `not`, `exists` or `collect` matters only to the matches for which it passes the guards beside
// it. Read the other way round, those guards are terms of a premise, and an index finds its facts.
#include "engine/join/delta/relevance.hpp"
#include "engine/join/delta/saturation.hpp"
#include "engine/join/plan/terms.hpp"

namespace jertl::engine {
namespace {

struct Ties {
  Goal* source = nullptr;
  std::vector<Term> terms;
  std::vector<const Conjunct*> guards;  // all that can be tried once the source is matched
};

std::vector<Slot> bound_by(const NestedRead& read) {
  std::vector<Slot> slots;
  add_slots(slots, read.goal->binds);
  for (const Goal* goal : read.bridge) add_slots(slots, goal->binds);
  return slots;
}

Ties ties_to(Goal& source, const NestedRead& read, const Body& body, Pool& pool) {
  const std::vector<Slot> known = bound_by(read);
  std::vector<Slot> all = known;
  add_slots(all, found_by(source));
  Ties ties{&source};
  for (const Goal& goal : *read.scope) {
    for (const Conjunct& conjunct : goal.conjuncts) {
      if (!conjunct.tame || !all_among(conjunct.needs, all)) continue;
      ties.guards.push_back(&conjunct);
      if (all_among(conjunct.needs, known)) continue;
      for (Term& term : terms_in(conjunct.formula, source, body, pool)) {
        const bool is_union = term.test == Term::Test::any_of;
        if (!term.needs.empty() && (is_union || all_among(term.needs, known))) ties.terms.push_back(std::move(term));
      }
    }
  }
  return ties;
}

class TieNarrowing final : public Narrowing {
 public:
  TieNarrowing(Context& context, Body& body, const NestedRead& read, const Ties& ties)
      : context_(context), body_(body), search_(context, body, *ties.source, bound_by(read), with_hints(ties, read)) {
    const std::vector<Slot> known = bound_by(read);
    std::vector<Slot> tied = read.top != nullptr ? read.top->needs : std::vector<Slot>();
    for (const Conjunct* guard : ties.guards) add_slots(tied, guard->needs);
    for (const Term& term : ties.terms) add_slots(tied, term.needs);
    for (const NestedRead::Hint& hint : read.hints) add_slots(tied, {&hint.from, 1});
    const std::vector<Slot> found = found_by(*ties.source);
    slots = inputs = read.shared;
    for (const Slot slot : tied) {
      if (has_slot(known, slot)) add_slots(inputs, {&slot, 1});
      if (has_slot(found, slot) && has_slot(body.bound_at_end, slot)) add_slots(slots, {&slot, 1});
    }
    Bound bound = bound_from(known, body.frame.size());
    for (const Slot slot : found) bound[lang::index_of(slot)] = true;
    for (const Conjunct* guard : ties.guards) {
      (all_among(guard->needs, known) ? own_ : tied_).emplace_back(*guard->formula, bound, site_of(context, body));
    }
    if (ties.terms.size() == 1) saturation_ = Saturation::find(context, body, read, ties.terms.front(), slots);
  }

  bool reads(const Goal& goal) const override { return &search_.source() == &goal; }

  bool narrow(store::TupleSet& seeds) override {
    store::TupleSet found;
    std::vector<bool> walked_past;  // by seed: an earlier search went on from it to the end
    search_.renew_allowance();
    for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
      bind_slots(body_, inputs, seeds[seed]);
      if (!may_pass(own_)) continue;
      std::vector<std::uint32_t> walked;
      const bool finished = search_.run([&] {
        if (!may_pass(tied_)) return true;
        const std::uint32_t number = note_slots(body_, slots, found);
        if (!saturation_ || !saturation_->stands_at(search_.place_in_order())) return true;
        if (number < walked_past.size() && walked_past[number]) return false;
        walked.push_back(number);
        const bool is_settled = saturation_->is_reached();
        bind_slots(body_, inputs, seeds[seed]);
        return !is_settled;
      });
      if (!finished) return false;
      walked_past.resize(found.size());
      for (const std::uint32_t number : walked) walked_past[number] = true;
    }
    seeds = std::move(found);
    return true;
  }

 private:
  static std::vector<Term> with_hints(const Ties& ties, const NestedRead& read) {
    std::vector<Term> terms = ties.terms;
    for (const NestedRead::Hint& hint : read.hints) {
      if (hint.premise != ties.source) continue;
      terms.push_back({.path = hint.path, .test = Term::Test::equal, .slot = hint.from, .needs = {hint.from}});
    }
    return terms;
  }

  /// An error is left for the guard in its turn to meet.
  bool may_pass(const std::vector<Operand>& guards) const {
    return std::ranges::all_of(guards, [this](const Operand& guard) {
      const Value outcome = guard(body_.frame.data());
      return outcome.is_none() || context_.pool.truthy(outcome);
    });
  }

  Context& context_;
  Body& body_;
  SeedSearch search_;
  std::vector<Operand> own_, tied_;         // guards on the changed fact alone, and on the source too
  std::unique_ptr<Saturation> saturation_;  // set where the search may stop early
};

}  // namespace

std::unique_ptr<Narrowing> narrow_by_ties(Context& context, Body& body, const NestedRead& read) {
  for (Goal* source : sources_of(body)) {
    const auto is_hinted = [&](const NestedRead::Hint& hint) { return hint.premise == source; };
    if (source == read.goal || std::ranges::count(read.bridge, source) > 0) continue;
    if (!read.hints.empty() && std::ranges::none_of(read.hints, is_hinted)) continue;
    const Ties ties = ties_to(*source, read, body, context.pool);
    if (ties.terms.empty() || (!read.hints.empty() && std::ranges::all_of(ties.terms, &Term::is_plain))) continue;
    return std::make_unique<TieNarrowing>(context, body, read, ties);
  }
  return nullptr;
}

}  // namespace jertl::engine
