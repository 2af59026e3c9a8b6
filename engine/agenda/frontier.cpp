#include "engine/agenda/frontier.hpp"

#include <algorithm>

namespace jertl::engine {
namespace {

using store::HashIndex;

std::uint64_t recency_of(Lead::Premise fact) { return fact.kind->rows[fact.row].recency; }

FactStep& fact_step(Plan& plan, std::size_t at) { return std::get<FactStep>(plan[at].node); }

/// The steps from `from` up to the next one that takes a fact.
std::span<Step> stretch(Plan& plan, std::size_t from) {
  const auto takes_fact = [](const Step& step) { return std::holds_alternative<FactStep>(step.node); };
  const auto first = plan.begin() + static_cast<std::ptrdiff_t>(from);
  return {first, std::find_if(first, plan.end(), takes_fact)};
}

/// Whether the step's facts are one chain of a hash index, and enough of them to be worth waiting for.
bool follows_chain(const FactStep& step) {
  const Relation* relation = step.goal->relation;
  if (relation == nullptr || relation->kind.outside != nullptr || relation->kind.rekeyed) return false;
  if (step.relies_on_lookup()) return false;
  const FactTable& rows = relation->kind.rows;
  return rows.size() > 1 && !(rows.keyed() ? step.by_key : step.by_value);
}

/// Its facts cost less to try at once than to wait their turns.
bool is_short(const HashIndex& chains, HashIndex::Entry entry) {
  constexpr int kFewFacts = 3;
  for (int count = 0; count < kFewFacts && entry != HashIndex::kEnd; ++count) entry = chains.next(entry);
  return entry == HashIndex::kEnd;
}

/// Whether the last fact of the body's match is too old, where a match needs one above `floor`.
bool is_below(std::uint64_t floor, const Body& body, std::uint64_t recency) {
  const auto is_open = [](const Goal* premise) { return premise->current.kind == nullptr; };
  return floor != 0 && recency <= floor && std::ranges::count_if(body.premises, is_open) == 1;
}

}  // namespace

void Frontier::keep(const std::shared_ptr<Plan>& plan) {
  if (plan.use_count() == 1) plans_.insert(plan);
}

void Frontier::add(Way& way, const std::shared_ptr<Plan>& plan) {
  keep(plan);
  descend({way, *plan, context_.memory.clock}, 0);
}

void Frontier::add(Way& way, Trigger& premise) {
  const auto first = static_cast<std::uint32_t>(seeds_.size());
  for (auto change = premise.pending.rbegin(); change != premise.pending.rend(); ++change) {
    if (change->added) seeds_.push_back({change->fact.kind, change->fact.row});
  }
  const std::span added = std::span(seeds_).subspan(first);
  if (added.empty()) return;
  if (!std::ranges::is_sorted(added, std::greater(), recency_of)) std::ranges::sort(added, std::greater(), recency_of);
  const std::shared_ptr<Plan>& plan = way.tracker.plan_from(premise);
  keep(plan);
  descend({way, *plan, context_.memory.clock, first, static_cast<std::uint32_t>(seeds_.size())}, 0);
  if (added.size() == 1) seeds_.pop_back();
}

void Frontier::add_ranked(Way& way, Trigger& premise, RowId row, Value rank) {
  const std::shared_ptr<Plan>& plan = way.tracker.plan_from(premise);
  keep(plan);
  const auto seed = static_cast<std::uint32_t>(seeds_.size());
  seeds_.push_back({&premise.goal->relation->kind, row});
  descend({way, *plan, context_.memory.clock, seed, seed + 1, rank}, 0);
  seeds_.pop_back();
}

void Frontier::add_match(Way& way) {
  const bool is_ranked = way.rule.written.by != nullptr;
  if (is_ranked && !history_.allows(way)) return;
  auto match = std::make_unique<Lead>(way);
  match->bound_recency();
  if (is_ranked) match->rank = way.rank(context_);
  if (is_ranked && match->rank.is_none()) context_.runtime.raise();
  heap_.push(std::move(match));
  ++pushed_;
}

void Frontier::descend(const Descent& descent, std::size_t from) {
  const std::span<Step> steps = stretch(descent.plan, from);
  Executor(context_, descent.way.body()).run(steps, [&] {
    open(descent, from + steps.size());
    return true;
  });
}

void Frontier::open(const Descent& descent, std::size_t at) {
  if (at == descent.plan.size()) return add_match(descent.way);
  FactStep& step = fact_step(descent.plan, at);
  Executor executor(context_, descent.way.body());
  std::uint32_t cursor = descent.first_seed;
  if (step.pinned) {
    if (descent.end_of_seeds == cursor + 1) return take(descent, at, seeds_[cursor]);
  } else if (Executor::Keys keys; follows_chain(step) && executor.find_keys(step, keys)) {
    Kind& kind = step.goal->relation->kind;
    const HashIndex& chains = step.index->chains;
    cursor = kind.rows.newest_at(*step.index, std::span(keys).first(step.keys.size()));
    if (cursor == HashIndex::kEnd) return;
    if (is_short(chains, cursor)) {
      for (; cursor != HashIndex::kEnd; cursor = chains.next(cursor)) {
        if (!is_below(descent.floor, descent.way.body(), recency_of({&kind, chains.row(cursor)})))
          take(descent, at, {&kind, chains.row(cursor)});
      }
      return;
    }
  } else {
    executor.run(std::span(descent.plan).subspan(at, 1), [&] {
      const FactRef& fact = step.goal->current;
      Descent onward = descent;
      onward.floor = 0;
      if (recency_of({fact.kind, fact.row}) <= descent.limit) descend(onward, at + 1);
      return true;
    });
    return;
  }
  auto lead = std::make_unique<Lead>(descent.way);
  lead->plan = &descent.plan;
  lead->step = static_cast<std::uint32_t>(at);
  lead->cursor = cursor;
  lead->cursor_end = descent.end_of_seeds;
  lead->limit = descent.limit;
  lead->rank = descent.rank;
  lead->floor = descent.floor;
  push_unfinished(std::move(lead));
}

// A fact that `k@` has just begun to see may be an old one, which was derived before it was given.
void Frontier::take(Descent descent, std::size_t at, Lead::Premise fact) {
  FactStep& step = fact_step(descent.plan, at);
  if (!fact.kind->rows[fact.row].is(Moment::now) || recency_of(fact) > descent.limit) return;
  if (step.pinned && step.goal->relation != nullptr && descent.rank.is_none()) descent.limit = recency_of(fact);
  if (step.pinned) descent.floor = spent_.floor(*step.goal, fact.row);
  if (!step.pinned && recency_of(fact) > descent.floor) descent.floor = 0;
  Executor(context_, descent.way.body()).try_fact(step, FactRef::of(*fact.kind, fact.row), {}, [&] {
    descend(descent, at + 1);
    return true;
  });
  step.goal->current.kind = nullptr;
}

std::optional<Lead::Premise> Frontier::settle_cursor(Lead& lead) const {
  const FactStep& step = lead.next_step();
  if (step.pinned) return lead.cursor < lead.cursor_end ? std::optional(seeds_[lead.cursor]) : std::nullopt;
  Kind& kind = step.goal->relation->kind;
  if (lead.tied != nullptr) {
    const std::optional<RowId> row = lead.tied->settle(lead);
    return row ? std::optional(Lead::Premise{&kind, *row}) : std::nullopt;
  }
  const HashIndex& chains = step.index->chains;
  const bool needs_new_fact = lead.floor != 0 && std::ranges::count(lead.premises, nullptr, &Lead::Premise::kind) == 1;
  for (; lead.cursor != HashIndex::kEnd; lead.cursor = chains.next(lead.cursor)) {
    const Lead::Premise fact{&kind, chains.row(lead.cursor)};
    if (needs_new_fact && recency_of(fact) <= lead.floor) break;
    if (kind.rows[fact.row].is(Moment::now) && recency_of(fact) <= lead.limit) return fact;
    context_.budget.tick();
  }
  return std::nullopt;
}

void Frontier::push_unfinished(LeadPtr lead) {
  const std::optional<Lead::Premise> next = settle_cursor(*lead);
  if (!next) return;
  const FactStep& step = lead->next_step();
  const bool limits = step.pinned && step.goal->relation != nullptr;
  lead->bound_recency(limits ? recency_of(*next) : lead->limit, step.goal, recency_of(*next));
  heap_.push(std::move(lead));
  ++pushed_;
}

// Only a step whose searches go a long way down a chain is worth the trouble, and only at the start of one.
void Frontier::pass_dead_ends(Lead& lead) {
  constexpr std::uint32_t kLongWay = 64;
  const FactStep& step = lead.next_step();
  if (lead.taken >= kLongWay) dead_ends_.try_emplace(&step, context_, history_, *lead.way, step);
  const auto found = lead.taken == 0 ? dead_ends_.find(&step) : dead_ends_.end();
  if (found == dead_ends_.end()) return;
  DeadEnds& dead_ends = found->second;
  dead_ends.review();
  const HashIndex& chains = step.index->chains;
  do {
    lead.cursor = dead_ends.skip(lead.cursor);
  } while (lead.cursor != HashIndex::kEnd &&
           dead_ends.check(lead.cursor, chains.row(lead.cursor), chains.next(lead.cursor)));
}

// Those facts get a lead of their own, and `lead` goes on after them.
void Frontier::hand_over_ties(Lead& lead) {
  const FactStep& step = lead.next_step();
  std::vector<std::uint32_t> words;
  for (const Slot slot : step.compared) words.push_back(lead.frame[lang::index_of(slot)].word());
  const std::uint64_t recency = step.goal->relation->kind.rows[step.index->chains.row(lead.cursor)].recency;
  TiedFacts& tied = ties_.try_emplace({&step, recency, std::move(words)}, context_, history_, lead).first->second;
  lead.restore();
  auto own = std::make_unique<Lead>(lead);
  own->tied = &tied;
  own->cursor = tied.first();
  lead.cursor = tied.rest();
  push_unfinished(std::move(own));
}

// A few facts that lead nowhere are passed over without a turn in the heap.
void Frontier::follow(LeadPtr lead) {
  constexpr int kMostAtOnce = 32;
  const Running running(context_, lead->way->body(), Moment::before);
  lead->restore();
  const FactStep& step = lead->next_step();
  const Descent descent{*lead->way, *lead->plan, lead->limit, 0, 0, lead->rank, lead->floor};
  const std::size_t pushed = pushed_;
  const bool is_in_chain = !step.pinned && lead->tied == nullptr;
  if (is_in_chain) pass_dead_ends(*lead);
  for (int taken = 0; taken < kMostAtOnce && pushed_ == pushed; ++taken) {
    const std::optional<Lead::Premise> fact = settle_cursor(*lead);
    if (!fact) return;
    if (is_in_chain && TiedFacts::begin_at(*lead, context_.memory.thresholds.tied)) {
      hand_over_ties(*lead);
      continue;
    }
    lead->cursor = is_in_chain ? step.index->chains.next(lead->cursor) : lead->cursor + 1;
    ++lead->taken;
    take(descent, lead->step, *fact);
  }
  push_unfinished(std::move(lead));
}

Lead* Frontier::best() {
  while (Lead* top = heap_.top()) {
    if (top->is_whole()) return top;
    if (LeadPtr lead = heap_.pop(); lead->stands()) follow(std::move(lead));
  }
  seeds_.clear();
  return nullptr;
}

void Frontier::clear() {
  heap_.clear();
  seeds_.clear();
  dead_ends_.clear();
  ties_.clear();
  plans_.clear();
}

}  // namespace jertl::engine
