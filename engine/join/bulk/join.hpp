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
  /// Hears how many new tuples a join has found so far, and may throw. Any thread may call it.
  std::function<void(std::size_t)> check_count;
};

/// It keeps a plan for each order of magnitude of its delta, until the other relations have outgrown them. It
/// expects to run about as often again as it has, and weighs the cost of a new grouping by that.
class Join {
 public:
  /// The atom `delta` reads what each run is given.
  Join(Rule rule, std::optional<std::size_t> delta) : rule_(std::move(rule)), delta_(delta) {}

  /// The conclusions that the head's relation lacks, or all of them if that is null. It changes no relation's tuples.
  /// They, and the order of their groups, are the same on any number of threads.
  Tuples run(Workshop& workshop, Tuples* delta = nullptr);

 private:
  /// One plan; or else a join of some atoms, whose result sheds its dead variables and duplicates and joins the rest.
  struct Strategy {
    JoinPlan plan;
    std::unique_ptr<Join> first, rest;
  };

  Strategy& strategy(const Thresholds& thresholds);
  Strategy choose_strategy(const Thresholds& thresholds) const;
  Tuples run_plan(const JoinPlan& plan, Workshop& workshop);

  Rule rule_;
  std::optional<std::size_t> delta_;
  std::size_t runs_ = 0;
  std::map<unsigned, Strategy> strategies_;
  std::vector<std::size_t> planned_sizes_;  // by atom
};

}  // namespace jertl::engine::bulk
