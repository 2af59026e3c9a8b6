#include "engine/join/delta/tracker.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::engine {

void Inbox::clear() {
  for (Tracker* tracker : woken) tracker->clear();
  woken.clear();
  everything = false;
}

Tracker::Tracker(Context& context, Schema& schema, const Body::Written& written, const lang::Rule* rule, Inbox& inbox,
                 std::size_t number)
    : context_(context), body_(written, schema, context.pool, rule), inbox_(inbox), number_(number) {
  triggers_.reserve(body_.premises.size() + body_.nested_reads.size());
  for (Goal* premise : body_.premises) triggers_.push_back({this, premise});
  for (const NestedRead& read : body_.nested_reads) triggers_.push_back({this, read.goal, &read});
}

void Tracker::receive(Trigger& trigger, const Change& change) {
  if (inbox_.everything) return;
  if (trigger.pending.empty()) {
    if (active_.empty()) {
      inbox_.woken.push_back(this);
      if (inbox_.woken.size() == 1 && inbox_.on_wake) inbox_.on_wake();
    }
    active_.push_back(&trigger);
  }
  trigger.pending.push_back(change);
}

void Tracker::clear() {
  constexpr std::size_t kWorthKeeping = 1024;
  for (Trigger* trigger : active_) {
    if (trigger->pending.size() > kWorthKeeping) trigger->pending = std::vector<Change>();
    trigger->pending.clear();
    trigger->seeds.clear();
  }
  active_.clear();
  moves_ = nullptr;
}

void Tracker::prefetch() const {
  store::prefetch(body_.frame.data());
  store::prefetch(body_.fact_goals.data());
  for (const Trigger* trigger : active_) {
    store::prefetch(&trigger->goal->current);
    trigger->to_matches.prefetch();
  }
}

void Tracker::find_seeds(Trigger& trigger, store::FunctionRef<bool(const Change&)> wanted) {
  trigger.seeds.clear();
  if (std::ranges::none_of(trigger.pending, wanted)) return;
  if (!trigger.relevance) trigger.relevance = std::make_unique<Relevance>(context_, body_, *trigger.nested);
  Relevance& relevance = *trigger.relevance;
  Narrowing* narrowing = relevance.narrowing.get();
  // The seeds of a moving premise would reach its new matches and not its old ones.
  trigger.is_narrowed = narrowing != nullptr && (moves_ == nullptr || !narrowing->reads(moves_->premise()));
  if (trigger.is_narrowed) {
    gather_seeds(trigger, narrowing->inputs, wanted);
    trigger.is_narrowed = narrowing->narrow(trigger.seeds);
  }
  if (!trigger.is_narrowed) gather_seeds(trigger, relevance.inputs, wanted);
  (trigger.is_narrowed ? *relevance.narrow_outcome : relevance.outcome).drop_unchanged(trigger.seeds);
}

void Tracker::gather_seeds(Trigger& trigger, std::span<const Slot> slots,
                           store::FunctionRef<bool(const Change&)> wanted) {
  trigger.seeds.clear();
  const NestedRead& read = *trigger.nested;
  Plan& plan = *trigger.to_seeds.get(body_, [&] {
    std::vector<Goal*> goals{read.goal};
    goals.insert(goals.end(), read.bridge.begin(), read.bridge.end());
    return make_plan(context_, body_, goals, {.pinned = {read.goal}});
  });
  const auto note_seed = [&] {
    note_slots(body_, slots, trigger.seeds);
    return !slots.empty();
  };
  // The facts that the changed one joins may themselves have come or gone.
  const Muting muting(context_.runtime, true);
  for (const Moment moment : {Moment::now, Moment::before}) {
    const Running running(context_, body_, moment);
    for (const Change& change : trigger.pending) {
      read.goal->current = change.fact;
      if (wanted(change) && !Executor(context_, body_).run(plan, note_seed)) return;
    }
    if (read.bridge.empty()) return;
  }
}

void Tracker::find_all_seeds() {
  for (Trigger* trigger : active_) {
    if (trigger->nested != nullptr) find_seeds(*trigger, [](const Change&) { return true; });
  }
}

void Tracker::find_moves() {
  if (body_.set_results.empty() || triggers_.size() < 2) return;
  for (Trigger* trigger : active_) {
    const auto added = static_cast<std::size_t>(std::ranges::count(trigger->pending, true, &Change::added));
    if (trigger->nested != nullptr || added == 0 || added == trigger->pending.size()) continue;
    if (!trigger->moves) trigger->moves = std::make_unique<Moves>(context_, body_, *trigger->goal);
    if (!trigger->moves->take_from(trigger->pending)) continue;
    moves_ = trigger->moves.get();
    return;
  }
}

void Tracker::bind_seed(const Trigger& trigger, std::size_t seed) {
  if (trigger.is_narrowed) return bind_slots(body_, trigger.relevance->narrowing->slots, trigger.seeds[seed]);
  auto value = trigger.seeds[seed].begin();
  for (const Slot slot : trigger.nested->shared) body_.frame[lang::index_of(slot)] = *value++;
  for (const NestedRead::Hint& hint : trigger.nested->hints) body_.frame[lang::index_of(hint.holder)] = *value++;
}

const std::shared_ptr<Plan>& Tracker::whole_plan() {
  return whole_.get(body_, [this] { return make_plan(context_, body_, {.wanted = wanted_}); });
}

const std::shared_ptr<Plan>& Tracker::plan_from(Trigger& trigger) {
  if (trigger.is_narrowed) {
    Narrowing& narrowing = *trigger.relevance->narrowing;
    return narrowing.to_matches.get(body_, [&] { return make_plan(context_, body_, {.bound = narrowing.slots}); });
  }
  return trigger.to_matches.get(body_, [&] {
    if (trigger.nested == nullptr) return make_plan(context_, body_, {.pinned = {trigger.goal}, .wanted = wanted_});
    return make_plan(context_, body_, {.bound = trigger.nested->shared, .hints = trigger.nested->hints});
  });
}

bool Tracker::for_each_match(Sink sink) { return Executor(context_, body_).run(*whole_plan(), sink); }

bool Tracker::for_each_start(bool added, store::FunctionRef<bool(Plan&)> run) {
  for (Trigger* trigger : active_) {
    Plan* plan = nullptr;
    const auto run_plan = [&] { return run(plan != nullptr ? *plan : *(plan = plan_from(*trigger).get())); };
    for (std::size_t seed = 0; seed < trigger->seeds.size(); ++seed) {
      bind_seed(*trigger, seed);
      if (!run_plan()) return false;
    }
    if (trigger->nested != nullptr) continue;
    for (const Change& change : trigger->pending) {
      if (change.added != added) continue;
      trigger->goal->current = change.fact;
      if (!run_plan()) return false;
    }
    trigger->goal->current.kind = nullptr;
  }
  return moves_ == nullptr || moves_->for_each_start(added, run);
}

bool Tracker::for_each_touched(bool added, Sink sink) {
  return for_each_start(added, [&](Plan& plan) { return Executor(context_, body_).run(plan, sink); });
}

bool Tracker::starts_overlap(bool added) const {
  std::size_t sources = moves_ != nullptr ? moves_->sources() : 0;
  for (const Trigger* trigger : active_) {
    if (trigger->nested == nullptr) {
      sources += std::ranges::count(trigger->pending, added, &Change::added) > 0 ? 1 : 0;
    } else {
      sources +=
          std::min<std::size_t>(trigger->seeds.size(), trigger->nested->hints.empty() || trigger->is_narrowed ? 1 : 2);
    }
  }
  return sources > 1;
}

bool Tracker::count_touched(bool added, Sink sink) {
  if (!starts_overlap(added)) return for_each_touched(added, sink);
  // A match belongs to the first start that reaches it. That start gives it as often as the whole plan would.
  store::TupleSet matches;
  std::vector<std::size_t> owners;
  std::vector<Value> match;
  std::size_t start = 0;
  const auto if_owned = [&] {
    match.clear();
    for (const Slot slot : body_.bound_at_end) match.push_back(body_.frame[lang::index_of(slot)]);
    for (const Goal* premise : body_.premises) {
      const FactRef& fact = premise->current;
      match.insert(match.end(),
                   {Value::from_word(static_cast<std::uint32_t>(fact.kind->number)), fact.value(), fact.key()});
    }
    const auto [number, is_new] = matches.insert(match);
    if (is_new) owners.push_back(start);
    return owners[number] != start || sink();
  };
  return for_each_start(added, [&](Plan& plan) {
    ++start;
    return Executor(context_, body_).run(plan, if_owned);
  });
}

}  // namespace jertl::engine
