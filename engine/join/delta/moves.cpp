#include "engine/join/delta/moves.hpp"

namespace jertl::engine {

Moves::Moves(Context& context, Body& body, Goal& premise) : context_(context), body_(body), premise_(premise) {
  for (const NestedRead& read : body.nested_reads) {
    if (std::ranges::count(read.hints, &premise, &NestedRead::Hint::premise) > 0) return;
  }
  const auto uses_of = [&](std::vector<Slot> moving) {
    return MovingUses::find(body, context.pool, premise.binds, std::move(moving), &premise, nullptr);
  };
  std::vector<Slot> moving;
  for (const Slot slot : premise.binds) (uses_of({slot}).are_all ? moving : steady_).push_back(slot);
  const MovingUses uses = uses_of(moving);
  if (!uses.are_all) return;
  bands_ = std::make_unique<Bands>(context, body, uses, premise.binds, steady_);
  to_slots_ = make_plan(context, body, {&premise}, {.pinned = {&premise}});
  to_matches_.resize(bands_->size());
}

bool Moves::match(const FactRef& fact) {
  std::size_t ways = 0;
  store::TupleSet values;
  const Running running(context_, body_, Moment::now);
  premise_.current = fact;
  Executor(context_, body_).run(to_slots_, [&] {
    note_slots(body_, premise_.binds, values);
    return ++ways == 1;
  });
  if (ways == 1) bind_slots(body_, premise_.binds, values[0]);
  return ways == 1;
}

bool Moves::take_from(std::vector<Change>& changes) {
  constexpr std::size_t kPaired = ~std::size_t{0};
  starts_.clear();
  if (!bands_) return false;
  bands_->renew_allowance();
  store::TupleSet keys;
  std::vector<std::size_t> removals;  // by key
  for (std::size_t at = 0; at < changes.size(); ++at) {
    if (changes[at].added || !match(changes[at].fact)) continue;
    if (note_slots(body_, steady_, keys) == removals.size()) removals.push_back(at);
  }
  for (Change& change : changes) {
    if (!change.added || !match(change.fact)) continue;
    const std::uint32_t key = note_slots(body_, steady_, keys);
    if (key >= removals.size() || removals[key] == kPaired || !add(changes[removals[key]].fact, change.fact)) continue;
    changes[std::exchange(removals[key], kPaired)].fact.kind = change.fact.kind = nullptr;
  }
  return std::erase_if(changes, [](const Change& change) { return change.fact.kind == nullptr; }) > 0;
}

bool Moves::add(const FactRef& old_fact, const FactRef& new_fact) {
  if (!match(old_fact) || !bands_->measure(Moment::before) || !match(new_fact) || !bands_->measure(Moment::now))
    return false;
  const std::size_t known = starts_.size();
  const bool finished = bands_->for_each_crossing([&](std::size_t band) {
    if (starts_.size() == known || starts_.back().band != band) starts_.push_back({{old_fact, new_fact}, band});
    note_slots(body_, bands_->slots(band), starts_.back().seeds);
  });
  if (!finished) starts_.resize(known);
  return finished;
}

std::size_t Moves::sources() const { return std::min(starts_.size(), to_matches_.size()); }

bool Moves::for_each_start(bool added, store::FunctionRef<bool(Plan&)> run) {
  for (const Crossing& start : starts_) {
    const std::vector<Slot>& slots = bands_->slots(start.band);
    Plan& plan = *to_matches_[start.band].get(
        body_, [&] { return make_plan(context_, body_, {.bound = slots, .pinned = {&premise_}}); });
    for (std::size_t seed = 0; seed < start.seeds.size(); ++seed) {
      bind_slots(body_, slots, start.seeds[seed]);
      premise_.current = start.facts[added ? 1 : 0];
      if (!run(plan)) return false;
    }
  }
  premise_.current.kind = nullptr;
  return true;
}

}  // namespace jertl::engine
