#include "engine/agenda/ranking.hpp"

#include <algorithm>
#include <limits>

#include "engine/eval/muting.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kAllMatches = std::numeric_limits<std::size_t>::max();

Trigger* premise_that_ranks(ActionRule& rule) {
  if (rule.ways.size() > 1 || lang::reads_facts(*rule.written.by)) return nullptr;
  Tracker& tracker = rule.ways.front()->tracker;
  std::vector<Slot> read = lang::slots_of(*rule.written.by);
  std::erase_if(read, [&](Slot slot) { return !std::ranges::binary_search(tracker.body().bound_at_end, slot); });
  for (Trigger& trigger : tracker.triggers()) {
    const Goal& goal = *trigger.goal;
    if (trigger.nested != nullptr || goal.relation == nullptr || goal.relation->kind.outside != nullptr) continue;
    if (std::ranges::all_of(read, [&](Slot slot) { return std::ranges::count(goal.binds, slot) > 0; })) return &trigger;
  }
  return nullptr;
}

}  // namespace

Ranking::Ranking(Context& context, History& history, ActionRule& rule)
    : context_(context), history_(history), matches_(context.pool), way_(*rule.ways.front()) {}

bool Ranking::list(Way& way, Plan& plan, std::size_t most) {
  const std::size_t listed = listed_;
  return Executor(context_, way.body()).run(plan, [&] {
    if (listed_++ - listed >= most) return false;
    if (!history_.allows(way)) return true;
    auto match = std::make_unique<Lead>(way);
    match->bound_recency();
    match->rank = way.rank(context_);
    if (match->rank.is_none()) context_.runtime.raise();
    matches_.push(std::move(match));
    return true;
  });
}

// Only the facts that have been served can have matches that are missing. Where those are few, they queue again.
void Ranking::add(Way& way, Plan& plan) {
  if (queues_ && served_.empty()) return;
  if (list(way, plan, queues_ ? served_.size() : kAllMatches)) return;
  for (const Waiting waiting : std::exchange(served_, {})) push(waiting);
}

void Ranking::add(Way& way, Trigger& premise) {
  for (const Change& change : premise.pending) {
    if (!change.added) continue;
    premise.goal->current = change.fact;
    queues_&&& premise == ranked_ ? enqueue(change.fact.row) : add(way, *way.tracker.plan_from(premise));
  }
  premise.goal->current.kind = nullptr;
}

void Ranking::start_queueing() {
  constexpr std::size_t kFewMatches = 32;
  if (listed_ < kFewMatches) return;
  if (!std::exchange(has_looked_, true)) ranked_ = premise_that_ranks(way_.rule);
  if (ranked_ == nullptr) return;
  FactTable& rows = ranked_->goal->relation->kind.rows;
  if (listed_ <= 2 * rows.size()) return;
  const Running running(context_, way_.body(), Moment::before);
  to_rank_ = make_plan(context_, way_.body(), {ranked_->goal}, {.pinned = {ranked_->goal}});
  queues_ = true;
  rows.for_each(Moment::now, [this](RowId row) {
    enqueue(row);
    return true;
  });
}

// An error in `by` counts only in a whole match, so a fact that meets one goes first and has its matches listed.
void Ranking::enqueue(RowId row) {
  const Muting muting(context_.runtime, true);
  ranked_->goal->current = FactRef::of(ranked_->goal->relation->kind, row);
  Value least;
  Executor(context_, way_.body()).run(to_rank_, [&] {
    Value rank = way_.rank(context_);
    if (rank.is_none()) rank = Value::null();
    if (least.is_none() || context_.pool.compare(rank, least) < 0) least = rank;
    return true;
  });
  if (!least.is_none()) push({least, row});
}

void Ranking::push(Waiting waiting) {
  if (!ranked_->goal->relation->kind.rows[waiting.row].is(Moment::now)) return;
  queue_.push_back(waiting);
  std::push_heap(queue_.begin(), queue_.end(), later());
}

Lead* Ranking::best() {
  if (!queues_) start_queueing();
  while (!queue_.empty() &&
         (matches_.empty() || context_.pool.compare(queue_.front().rank, matches_.top().rank) <= 0)) {
    std::pop_heap(queue_.begin(), queue_.end(), later());
    const Waiting next = queue_.back();
    queue_.pop_back();
    Kind& kind = ranked_->goal->relation->kind;
    if (!kind.rows[next.row].is(Moment::now)) continue;
    const Running running(context_, way_.body(), Moment::before);
    ranked_->goal->current = FactRef::of(kind, next.row);
    list(way_, *way_.tracker.plan_from(*ranked_), kAllMatches);
    served_.push_back(next);
  }
  return matches_.empty() ? nullptr : &matches_.top();
}

}  // namespace jertl::engine
