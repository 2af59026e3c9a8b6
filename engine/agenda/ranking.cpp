#include "engine/agenda/ranking.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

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

Ranking::Ranking(Context& context, History& history, const SpentFacts& spent, ActionRule& rule)
    : context_(context),
      frontier_(context, history, spent),
      way_(*rule.ways.front()),
      ranked_(premise_that_ranks(rule)) {}

void Ranking::add(Way& way, Plan& plan) {
  constexpr std::size_t kFewMatches = 32;
  if (has_all_ && served_.empty()) return;
  const bool is_listed = Executor(context_, way.body()).run(plan, [&] {
    if (ranked_ != nullptr && ++listed_ > (has_all_ ? served_.size() : kFewMatches + ranked_->goal->relation->size()))
      return false;
    frontier_.add_match(way);
    return true;
  });
  if (!is_listed) queue_all();
}

void Ranking::add(Way& way, Trigger& premise) {
  for (const Change& change : premise.pending) {
    if (!change.added) continue;
    const auto partners = std::ranges::find(partners_, premise.goal, &Partners::premise);
    if (&premise == ranked_) {
      enqueue(change.fact.row);
    } else if (partners == partners_.end()) {
      premise.goal->current = change.fact;
      add(way, *way.tracker.plan_from(premise));
    } else {
      way.for_each_match_of(context_, *premise.goal, change.fact, [&] {
        const std::uint32_t key = partners->keys.find(key_of(*partners));
        if (key == store::TupleSet::kAbsent) return true;
        for (const Waiting waiting : std::exchange(partners->served[key], {})) push(waiting);
        return true;
      });
    }
  }
  premise.goal->current.kind = nullptr;
}

std::span<const Value> Ranking::key_of(const Partners& partners) {
  key_.clear();
  for (const Slot slot : partners.slots) key_.push_back(way_.body().frame[lang::index_of(slot)]);
  return key_;
}

void Ranking::queue_all() {
  listed_ = 0;
  for (const Waiting waiting : std::exchange(served_, {})) push(waiting);
  if (std::exchange(has_all_, true)) return;
  ranked_->goal->relation->kind.rows.for_each(Moment::now, [this](RowId row) {
    enqueue(row);
    return true;
  });
  for (Goal* premise : way_.body().premises) {
    std::vector<Slot> shared = premise->binds;
    std::erase_if(shared, [this](Slot slot) { return !has_slot(ranked_->goal->binds, slot); });
    if (premise != ranked_->goal && !shared.empty() && premise->needs.empty())
      partners_.push_back({premise, std::move(shared)});
  }
}

// An error in `by` counts only in a whole match, so a fact that meets one goes first and has its matches searched for.
void Ranking::enqueue(RowId row) {
  context_.budget.tick();
  Value least;
  way_.for_each_match_of(context_, *ranked_->goal, FactRef::of(ranked_->goal->relation->kind, row), [&] {
    const Muting muting(context_.runtime, true);
    Value rank = way_.rank(context_);
    if (rank.is_none()) rank = Value::null();
    if (least.is_none() || context_.pool.compare(rank, least) < 0) least = rank;
    return true;
  });
  if (!least.is_none()) push({least, row});
}

void Ranking::push(Waiting waiting) {
  if (!ranked_->goal->relation->kind.rows[waiting.row].is(Moment::now) || !queued_.insert(waiting.row).second) return;
  queue_.push_back(waiting);
  std::push_heap(queue_.begin(), queue_.end(), later());
}

void Ranking::serve(Waiting waiting) {
  Kind& kind = ranked_->goal->relation->kind;
  queued_.erase(waiting.row);
  if (!kind.rows[waiting.row].is(Moment::now)) return;
  const Running running(context_, way_.body(), Moment::before);
  frontier_.add_ranked(way_, *ranked_, waiting.row, waiting.rank);
  if (!has_all_) return;
  served_.push_back(waiting);
  if (partners_.empty()) return;
  way_.for_each_match_of(context_, *ranked_->goal, FactRef::of(kind, waiting.row), [&] {
    for (Partners& partners : partners_) {
      const auto [key, is_new] = partners.keys.insert(key_of(partners));
      (is_new ? partners.served.emplace_back() : partners.served[key]).push_back(waiting);
    }
    return true;
  });
}

Lead* Ranking::best() {
  const auto is_shut = [this](Gate& gate) {
    return gate.goal != ranked_->goal && !gate.is_open(context_.pool, Moment::now);
  };
  if (!queue_.empty() && std::ranges::any_of(way_.gates, is_shut)) return nullptr;
  for (;;) {
    Lead* const match = frontier_.best();
    if (queue_.empty() || (match != nullptr && context_.pool.compare(match->rank, queue_.front().rank) < 0))
      return match;
    std::pop_heap(queue_.begin(), queue_.end(), later());
    const Waiting next = queue_.back();
    queue_.pop_back();
    serve(next);
  }
}

}  // namespace jertl::engine
