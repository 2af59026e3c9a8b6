#include "engine/join/plan/ordering.hpp"

#include <algorithm>
#include <limits>

#include "engine/join/plan/probe.hpp"

namespace jertl::engine {
namespace {

using Form = Goal::Form;

/// One greedy walk through the goals.
class Ordering {
 public:
  Ordering(std::vector<Goal*> goals, Bound bound, const Start& start)
      : waiting_(std::move(goals)), bound_(std::move(bound)), start_(&start) {
    constexpr double kLikelyRuns = 1000;
    if (!start.pinned.empty() || std::find(bound_.begin(), bound_.end(), true) != bound_.end()) runs_ = kLikelyRuns;
  }

  /// Takes goals until only fact goals could come next.
  void take_all_but_facts() {
    while (Goal* goal = next_without_choice()) take(goal);
  }

  std::vector<Goal*> fact_goals() const {
    std::vector<Goal*> facts;
    std::ranges::copy_if(waiting_, std::back_inserter(facts), [this](const Goal* goal) { return may_join(*goal); });
    if (facts.size() > 1 && !start_->pinned.empty())
      std::erase_if(facts, [](const Goal* goal) { return goal->is_foregone; });
    return facts;
  }

  void join(Goal* goal) {
    const Estimate guess = estimate_of(*goal);
    // One probe is a scan, and needs no index.
    const double indexing = rows_ <= 1 ? guess.build / 2 : guess.build * guess.jump;
    cost_ += indexing / runs_ + (rows_ <= 1 ? 0 : rows_);
    rows_ *= std::max(guess.rows, 0.5);
    cost_ += rows_ * guess.jump;
    tries_ += rows_;
    take(goal);
    take_all_but_facts();
  }

  void finish() {
    while (!waiting_.empty()) {
      const std::vector<Goal*> facts = fact_goals();
      join(facts.size() == 1 ? facts.front() : *std::ranges::min_element(facts, {}, [this](Goal* goal) {
        return estimate_of(*goal).rows;
      }));
    }
  }

  double cost() const { return cost_; }
  double tries() const { return tries_; }
  std::vector<Goal*>& order() { return order_; }

 private:
  bool has(const std::vector<Slot>& slots) const {
    return std::ranges::all_of(slots, [this](Slot slot) { return is_bound(bound_, slot); });
  }

  /// An `exists` that has slots to bind is joined as its first fact goal would be.
  bool binds_by_existence(const Goal& goal) const { return goal.form == Form::exists && !has(goal.binds); }

  /// `k@` cannot range over keys, and waits for its own.
  bool may_join(const Goal& goal) const {
    if (binds_by_existence(goal)) return &goal == waiting_.front() || (has(goal.needs) && !goal.fallible);
    if (goal.form != Form::fact) return false;
    return goal.relation != nullptr || &goal == waiting_.front() || has(goal.terms.front().needs);
  }

  Goal* next_without_choice() const {
    Goal* widening = nullptr;
    for (Goal* goal : waiting_) {
      const bool may_run = goal->form == Form::fact ? std::ranges::count(start_->pinned, goal) > 0
                                                    : goal == waiting_.front() || (has(goal->needs) && !goal->fallible);
      if (!may_run || binds_by_existence(*goal)) continue;
      if (goal->form != Form::match && goal->form != Form::choice) return goal;
      if (widening == nullptr) widening = goal;
    }
    return widening;
  }

  Estimate estimate_of(const Goal& goal) const {
    if (goal.form == Form::exists) return estimate_of(goal.inner.front().front());
    const std::vector<Term> extra = hint_terms(*start_, goal);
    return estimate(goal, choose_probe(goal, goal.terms, extra, bound_));
  }

  void take(Goal* goal) {
    std::erase(waiting_, goal);
    order_.push_back(goal);
    for (const Slot slot : goal->binds) bound_[lang::index_of(slot)] = true;
  }

  std::vector<Goal*> waiting_;
  std::vector<Goal*> order_;
  Bound bound_;
  const Start* start_;
  double runs_ = 1;  // that share the cost of an index
  double rows_ = 1;
  double cost_ = 0;
  double tries_ = 0;
};

}  // namespace

std::vector<Term> hint_terms(const Start& start, const Goal& goal) {
  std::vector<Term> terms;
  for (const NestedRead::Hint& hint : start.hints) {
    if (hint.premise == &goal)
      terms.push_back({.path = hint.path, .test = Term::Test::equal, .slot = hint.holder, .needs = {hint.holder}});
  }
  return terms;
}

double likely_tries(Body& body) {
  std::vector<Goal*> goals;
  for (Goal& goal : body.scope) goals.push_back(&goal);
  const Bound bound(body.frame.size());
  const Start start;
  Ordering replay(goals, bound, start);
  replay.take_all_but_facts();
  for (Goal* goal : order_goals(goals, bound, start)) {
    if (std::ranges::count(replay.order(), goal) == 0) replay.join(goal);
  }
  return replay.tries();
}

std::vector<Goal*> order_goals(const std::vector<Goal*>& goals, const Bound& bound, const Start& start) {
  constexpr std::size_t kMostStartsTried = 8;
  constexpr std::size_t kMostGoalsOrdered = 200;
  const auto is_fact = [](const Goal* goal) { return goal->form == Form::fact; };
  const bool is_plain = goals.empty() || (is_fact(goals.front()) && std::ranges::count_if(goals, is_fact) == 1);
  if (is_plain || goals.size() > kMostGoalsOrdered) return goals;

  Ordering begun(goals, bound, start);
  begun.take_all_but_facts();
  const std::vector<Goal*> firsts = begun.fact_goals();
  if (firsts.size() < 2 || firsts.size() > kMostStartsTried) {
    begun.finish();
    return std::move(begun.order());
  }
  // The first join matters most, and the smallest table is often the wrong one to start from, so each is tried.
  std::optional<Ordering> best;
  for (Goal* first : firsts) {
    Ordering trial = begun;
    trial.join(first);
    trial.finish();
    if (!best || trial.cost() < best->cost()) best = std::move(trial);
  }
  return std::move(best->order());
}

}  // namespace jertl::engine
