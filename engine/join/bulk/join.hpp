// Runs one rule over whole relations, on all threads.
#pragma once

#include <deque>
#include <map>

#include "engine/join/bulk/worker.hpp"
#include "engine/memory/thresholds.hpp"

namespace jertl::engine::bulk {

/// What the joins of one fixpoint share.
struct Workshop {
  Workshop(const store::Pool& pool, const store::Domain& domain, store::Budget& budget, unsigned thread_count,
           const Thresholds& its_thresholds);

  store::ThreadPool threads;
  std::deque<Worker> workers;  // by thread
  Thresholds thresholds;
  /// Each run of a join must conclude only from what there was before it, as ranks need.
  bool keeps_rounds = true;
  /// Hears how many new tuples a join has found so far, and may throw. Any thread may call it.
  std::function<void(std::size_t)> check_count;
};

/// It keeps a plan for each order of magnitude of its delta, until the other relations have outgrown them. It
/// expects to run about as often again as it has, and weighs the cost of a new grouping by that.
class Join {
 public:
  /// The atom `delta` reads what each run is given.
  Join(Rule rule, std::optional<std::size_t> delta)
      : rule_(std::move(rule)),
        delta_(delta),
        feeds_itself_(delta && rule_.head.relation != nullptr && rule_.atoms[*delta].relation == rule_.head.relation) {}

  /// The conclusions that the head's relation lacks, or all of them if that is null. It changes no relation's tuples.
  /// They, and the order of their groups, are the same on any number of threads.
  Tuples run(Workshop& workshop, Tuples* delta = nullptr);
  /// Whether the last run has taken all of its own conclusions as its delta too.
  bool has_chased_all() const { return has_chased_all_; }

 private:
  /// One plan; or else a join of some atoms, whose result sheds its dead variables and duplicates and joins the rest.
  struct Strategy {
    JoinPlan plan;
    std::unique_ptr<Join> first, rest;
  };

  Strategy& strategy(const Workshop& workshop);
  Strategy choose_strategy(const Thresholds& thresholds, bool may_chase) const;
  Tuples run_plan(const JoinPlan& plan, Workshop& workshop);

  Rule rule_;
  std::optional<std::size_t> delta_;
  bool feeds_itself_;
  bool has_chased_all_ = false;
  std::size_t runs_ = 0;
  std::map<std::pair<unsigned, bool>, Strategy> strategies_;  // by the delta, and whether it may chase
  std::vector<std::size_t> planned_sizes_;                    // by atom
};

}  // namespace jertl::engine::bulk
