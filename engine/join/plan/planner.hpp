// Orders goals by the sizes of the tables, and compiles them into a plan.
#pragma once

#include "engine/join/aggregate/collector.hpp"
#include "engine/join/plan/plan.hpp"

namespace jertl::engine {

/// What is known when a plan starts.
struct Start {
  std::vector<Slot> bound;
  /// Fact goals whose facts are handed to the plan.
  std::vector<Goal*> pinned;
  std::span<const NestedRead::Hint> hints;
  /// When set, matches that agree on these slots may be reported only once.
  std::optional<std::vector<Slot>> wanted;
  /// When set, they stand in for the terms of the plan's one fact goal.
  const std::vector<Term>* terms = nullptr;
};

/// `goals` are in written order.
Plan make_plan(Context& context, Body& body, const std::vector<Goal*>& goals, const Start& start);
Plan make_plan(Context& context, Body& body, const Start& start);

/// Plans a nested scope, and marks in `bound` what it binds.
Plan plan_scope(Context& context, Body& body, Scope& scope, Bound& bound);

/// A plan that is made when it is first needed, and again when the tables have outgrown it.
class LazyPlan {
 public:
  template <class Make>
  const std::shared_ptr<Plan>& get(const Body& body, Make make) {
    if (!plan_ || (body.fact_goals.size() > 1 && outgrown(body))) {
      note_sizes(body);
      plan_ = std::make_shared<Plan>(make());
    }
    return plan_;
  }

  /// Starts to bring the first steps into the cache, if there is a plan yet.
  void prefetch() const;

 private:
  bool outgrown(const Body& body) const;
  void note_sizes(const Body& body);

  std::shared_ptr<Plan> plan_;
  std::vector<std::size_t> sizes_;
};

}  // namespace jertl::engine
