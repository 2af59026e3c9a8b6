#include "engine/join/bulk/join.hpp"

#include <algorithm>
#include <mutex>

#include "engine/join/bulk/join_order.hpp"
#include "engine/join/bulk/stages.hpp"

namespace jertl::engine::bulk {
namespace {

using store::Grouping;

/// Merges the shares of a join in their order, while later ones are still being worked out.
class OrderedMerge {
 public:
  OrderedMerge(const JoinPlan& plan, std::size_t shares, const std::function<void(std::size_t)>& check_count)
      : keys_come_once_(plan.keys_come_once), check_count_(check_count), all_(plan.layout), waiting_(shares) {}

  void add(std::size_t share, Grouping part) {
    std::unique_lock lock(mutex_);
    waiting_[share] = std::move(part);
    if (std::exchange(is_merging_, true)) return;
    for (; merged_ < waiting_.size() && waiting_[merged_]; ++merged_) {
      Grouping next = std::move(*waiting_[merged_]);
      lock.unlock();
      merge(std::move(next));
      lock.lock();
    }
    is_merging_ = false;
  }

  Grouping take() { return std::move(all_); }

 private:
  void merge(Grouping part) {
    count_ += part.count();
    if (all_.groups() == 0) {
      all_ = std::move(part);
    } else if (keys_come_once_) {
      all_.append_all(std::move(part));
    } else {
      const auto targets = all_.add_keys_of(part);
      for (Grouping::Group group = 0; group < part.groups(); ++group) {
        store::IdSet& target = all_.members(targets[group]);
        count_ -= target.size() + part.members(group).size();
        target.insert_all(std::move(part.members(group)));
        count_ += target.size();
      }
    }
    if (check_count_) check_count_(count_);
  }

  bool keys_come_once_;
  const std::function<void(std::size_t)>& check_count_;
  Grouping all_;  // it and its count belong to the thread that is merging
  std::size_t count_ = 0;

  std::mutex mutex_;  // guards all below
  std::vector<std::optional<Grouping>> waiting_;
  std::size_t merged_ = 0;
  bool is_merging_ = false;
};

}  // namespace

Workshop::Workshop(const store::Pool& pool, const store::Domain& domain, store::Budget& budget, unsigned thread_count,
                   const Thresholds& its_thresholds)
    : threads(thread_count), thresholds(its_thresholds) {
  while (workers.size() < threads.size()) workers.emplace_back(pool, domain, budget, workers.empty());
}

Tuples Join::run(Workshop& workshop, Tuples* delta) {
  has_chased_all_ = false;
  if (delta_) rule_.atoms[*delta_].relation = delta;
  if (std::ranges::any_of(rule_.atoms, [](const Atom& atom) { return !atom.negated && atom.relation->empty(); })) {
    return Tuples(static_cast<unsigned>(rule_.head.columns.size()));
  }
  Strategy& chosen = strategy(workshop);
  if (!chosen.first) {
    Tuples fresh = run_plan(chosen.plan, workshop);
    has_chased_all_ = chosen.plan.chases;
    for (Worker& worker : workshop.workers) has_chased_all_ = !worker.take_gave_up() && has_chased_all_;
    return fresh;
  }
  Tuples between = chosen.first->run(workshop, delta);
  return chosen.rest->run(workshop, &between);
}

Join::Strategy& Join::strategy(const Workshop& workshop) {
  constexpr std::size_t kSlack = 16;
  if (++runs_ == 4 || runs_ == 16 || runs_ == 64) strategies_.clear();
  planned_sizes_.resize(rule_.atoms.size());
  for (std::size_t at = 0; at < rule_.atoms.size(); ++at) {
    if (at == delta_ || rule_.atoms[at].relation->size() <= 3 * planned_sizes_[at] + kSlack) continue;
    strategies_.clear();
    std::ranges::transform(rule_.atoms, planned_sizes_.begin(), [](const Atom& atom) { return atom.relation->size(); });
  }
  unsigned magnitude = 0;
  if (delta_) {
    Tuples& delta = *rule_.atoms[*delta_].relation;
    magnitude =
        static_cast<unsigned>(std::bit_width(delta.size())) / 2 * store::kMostColumns + delta.whole().layout().member;
  }
  const bool may_chase = feeds_itself_ && !workshop.keeps_rounds;
  const auto known = strategies_.find({magnitude, may_chase});
  if (known != strategies_.end()) return known->second;
  return strategies_[{magnitude, may_chase}] = choose_strategy(workshop.thresholds, may_chase);
}

// A call waits for all that is written before it, so nothing can die ahead of it.
Join::Strategy Join::choose_strategy(const Thresholds& thresholds, bool may_chase) const {
  const auto runs = static_cast<double>(runs_);
  Estimates estimates(rule_, delta_, runs);
  const JoinOrder order = choose_order(rule_, estimates);
  const std::optional<JoinOrder> by_key = may_chase ? choose_order_to_chase(rule_, *delta_, estimates) : std::nullopt;
  if (by_key && by_key->cost <= thresholds.chase * order.cost) {
    if (std::optional<JoinPlan> plan = write_chasing_plan(rule_, *by_key)) {
      constexpr double kLikelyRounds = 8;
      plan->cost *= kLikelyRounds;
      return {std::move(*plan)};
    }
  }
  std::optional<Stages> best;
  double least = thresholds.stages > 0 ? order.cost : std::numeric_limits<double>::max();
  const std::size_t atoms = rule_.atoms.size();
  for (std::size_t pair = 0; pair < atoms * atoms && least > thresholds.stages * static_cast<double>(atoms); ++pair) {
    const std::size_t start = pair / atoms;
    if (rule_.has_calls() || (delta_ ? start != *delta_ : start > pair % atoms)) continue;
    std::optional<Stages> stages = split_after(rule_, start, pair % atoms);
    if (!stages) continue;
    Estimates of_first(stages->first, delta_ ? std::optional(stages->start) : std::nullopt, runs);
    Estimates of_rest(stages->rest, 0, runs, &of_first);
    const double cost = choose_order(stages->first, of_first).cost + choose_order(stages->rest, of_rest).cost;
    if (cost >= least) continue;
    least = cost;
    best = std::move(stages);
  }
  if (!best) return {write_plan(rule_, order)};
  return {{},
          std::make_unique<Join>(std::move(best->first), delta_ ? std::optional(best->start) : std::nullopt),
          std::make_unique<Join>(std::move(best->rest), 0)};
}

Tuples Join::run_plan(const JoinPlan& plan, Workshop& workshop) {
  constexpr double kMostShares = 64;
  const auto prepared = [&](Tuples& relation, store::Layout layout) -> Grouping& {
    Grouping& groups = relation.grouping(layout, &workshop.threads);
    groups.index_keys();
    return groups;
  };
  BoundPlan bound{rule_, plan, workshop.thresholds.chased};
  bound.sources.reserve(plan.accesses.size());
  for (const Access& access : plan.accesses) {
    Tuples& relation = *rule_.atoms[access.atom].relation;
    if (access.known == access.layout.key) {
      bound.sources.push_back({&prepared(relation, access.layout), nullptr});
    } else {
      Grouping& groups = relation.grouping(access.layout, &workshop.threads);
      bound.sources.push_back({&groups, access.known != 0 ? &groups.groups_by(access.known) : nullptr});
    }
  }
  Tuples* const head = rule_.head.relation;
  if (head != nullptr && !head->empty()) bound.known = &prepared(*head, plan.layout);

  const auto width = static_cast<unsigned>(rule_.head.columns.size());
  const auto shares = static_cast<std::size_t>(std::min(plan.cost / workshop.thresholds.share, kMostShares));
  if (shares <= 1) return {width, workshop.workers.front().run(bound, 0, 1)};
  const std::function<void(std::size_t)> unchecked;
  OrderedMerge merge(plan, shares, head != nullptr ? workshop.check_count : unchecked);
  const auto run_share = [&](std::size_t share, unsigned thread) {
    merge.add(share, workshop.workers[thread].run(bound, share, shares));
  };
  store::ThreadPool alone(1);
  (rule_.has_calls() ? alone : workshop.threads).run(shares, run_share);
  return {width, merge.take()};
}

}  // namespace jertl::engine::bulk
