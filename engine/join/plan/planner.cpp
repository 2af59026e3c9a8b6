#include "engine/join/plan/planner.hpp"

#include <algorithm>

#include "engine/join/aggregate/named_sequences.hpp"
#include "engine/join/plan/filters.hpp"
#include "engine/join/plan/ordering.hpp"
#include "engine/join/plan/probe.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::engine {
namespace {

using Form = Goal::Form;

std::vector<Goal*> goals_of(Scope& scope) {
  std::vector<Goal*> goals;
  goals.reserve(scope.size());
  for (Goal& goal : scope) goals.push_back(&goal);
  return goals;
}

bool may_run_early(const Goal& goal) { return goal.form == Form::test && goal.fallible && is_harmless(goal); }

class StepCompiler {
 public:
  StepCompiler(Context& context, Body& body) : context_(context), body_(body), site_(site_of(context, body)) {}

  Plan compile(const std::vector<Goal*>& goals, Bound& bound, const Start& start) {
    const std::vector<Goal*> order = order_goals(goals, bound, start);
    Plan plan;
    plan.reserve(order.size());
    std::vector<const Goal*> screened;
    std::size_t joins = 0;
    for (std::size_t at = 0; at < order.size(); ++at) {
      Goal& goal = *order[at];
      const std::span<Goal* const> later = std::span(order).subspan(at);
      if (goal.form == Form::fact) {
        add_screens(later, bound, screened, plan);
        if (start.wanted && joins++ >= 2) add_distinct(later, bound, *start.wanted, plan);
      }
      plan.push_back(compile_goal(goal, bound, start));
      for (const NestedRead::Hint& hint : start.hints) {
        if (hint.premise == &goal) plan.push_back({HintStep{&hint}});
      }
    }
    return plan;
  }

 private:
  void add_screens(std::span<Goal* const> later, const Bound& bound, std::vector<const Goal*>& screened, Plan& plan) {
    for (const Goal* goal : later) {
      const bool ready = std::ranges::all_of(goal->needs, [&](Slot slot) { return is_bound(bound, slot); });
      if (!ready || !may_run_early(*goal) || std::ranges::count(screened, goal) > 0) continue;
      screened.push_back(goal);
      plan.push_back({TestStep{goal, Evaluator(*goal->expression, bound, site_), true}});
    }
  }

  static void add_distinct(std::span<Goal* const> later, const Bound& bound, std::vector<Slot> live, Plan& plan) {
    for (const Goal* goal : later) {
      live.insert(live.end(), goal->needs.begin(), goal->needs.end());
      live.insert(live.end(), goal->binds.begin(), goal->binds.end());
    }
    std::erase_if(live, [&](Slot slot) { return !is_bound(bound, slot); });
    std::ranges::sort(live);
    live.erase(std::unique(live.begin(), live.end()), live.end());
    if (std::ssize(live) < std::count(bound.begin(), bound.end(), true))
      plan.push_back({DistinctStep{std::move(live)}});
  }

  Step compile_goal(Goal& goal, Bound& bound, const Start& start) {
    switch (goal.form) {
      case Form::fact: return {compile_fact(goal, bound, start)};
      case Form::match: return {MatchStep{&goal, Program(*goal.pattern, bound, site_, goal.places)}};
      case Form::test: return {TestStep{&goal, Evaluator(*goal.expression, bound, site_)}};
      case Form::assign: {
        AssignStep step{&goal, Evaluator(*value_to_assign(goal, body_), bound, site_), is_bound(bound, goal.target)};
        bound[lang::index_of(goal.target)] = true;
        return {std::move(step)};
      }
      case Form::choice: return {compile_choice(goal, bound)};
      default: return {compile_existence(goal, bound)};
    }
  }

  ExistenceStep compile_existence(Goal& goal, Bound& bound) {
    Bound inside = bound;
    ExistenceStep step{&goal, compile(goals_of(goal.inner.front()), inside, {})};
    for (const Slot slot : goal.binds) {
      if (!is_bound(bound, slot)) step.binds.push_back(slot);
      bound[lang::index_of(slot)] = true;
    }
    return step;
  }

  static void gather_places(const Scope& scope, std::vector<Slot>& places) {
    for (const Goal& goal : scope) {
      if (goal.places) places.push_back(*goal.places);
      for (const Scope& inner : goal.inner) gather_places(inner, places);
    }
  }

  ChoiceStep compile_choice(Goal& goal, Bound& bound) {
    ChoiceStep step{&goal};
    for (Scope& branch : goal.inner) {
      Bound inside = bound;
      step.branches.push_back(compile(goals_of(branch), inside, {}));
      gather_places(branch, step.places);
    }
    for (const Slot slot : goal.binds) bound[lang::index_of(slot)] = true;
    return step;
  }

  std::optional<Operand> operand(const Term* term, const Bound& bound) const {
    if (term == nullptr) return std::nullopt;
    return Operand(*term, bound, site_);
  }

  FactStep compile_fact(Goal& goal, Bound& bound, const Start& start) {
    FactStep step{.goal = &goal, .pinned = std::ranges::count(start.pinned, &goal) > 0};
    std::ranges::copy_if(goal.binds, std::back_inserter(step.compared),
                         [&](Slot slot) { return is_bound(bound, slot); });
    const std::vector<Term> hinted = hint_terms(start, goal);
    const Probe probe =
        step.pinned ? Probe{} : choose_probe(goal, start.terms != nullptr ? *start.terms : goal.terms, hinted, bound);
    step.by_key = operand(probe.by_key, bound);
    step.by_value = operand(probe.by_value, bound);
    step.keys_join = probe.keys_join;
    step.is_repeated = start.terms == nullptr && std::find(bound.begin(), bound.end(), true) != bound.end();
    if (goal.relation != nullptr && !step.pinned) {
      step.index = &goal.relation->kind.rows.index(probe.paths());
      for (const Term* term : probe.keys) step.keys.emplace_back(*term, bound, site_);
      if (!probe.accesses.empty()) {
        step.lookup = std::make_unique<Lookup>(context_, goal.relation->kind.rows, probe, bound, site_);
      }
    }
    if (!step.pinned) step.tuples = TupleAccess::make(goal, bound, site_.runtime.pool());
    if (goal.key) {
      const auto* variable = std::get_if<lang::Variable>(&goal.key->node);
      if (variable != nullptr && bound[lang::index_of(variable->slot)]) step.bound_key = variable->slot;
      step.key.emplace(*goal.key, bound, site_);
    }
    step.pattern.emplace(*goal.pattern, bound, site_, goal.places);
    return step;
  }

  Context& context_;
  Body& body_;
  Site site_;
};

}  // namespace

Plan plan_scope(Context& context, Body& body, Scope& scope, Bound& bound) {
  return StepCompiler(context, body).compile(goals_of(scope), bound, {});
}

Plan make_plan(Context& context, Body& body, const std::vector<Goal*>& goals, const Start& start) {
  Bound bound = bound_from(start.bound, body.frame.size());
  for (const NestedRead::Hint& hint : start.hints) bound[lang::index_of(hint.holder)] = true;
  return StepCompiler(context, body).compile(goals, bound, start);
}

Plan make_plan(Context& context, Body& body, const Start& start) {
  return make_plan(context, body, goals_of(body.scope), start);
}

void LazyPlan::prefetch() const {
  constexpr std::size_t kFirstSteps = 4;
  if (!plan_) return;
  for (const Step& step : std::span(*plan_).first(std::min(plan_->size(), kFirstSteps))) {
    if (const auto* fact = std::get_if<FactStep>(&step.node); fact != nullptr && fact->pattern) {
      store::prefetch(fact->pattern->code().instructions.data());
    } else if (const auto* test = std::get_if<TestStep>(&step.node)) {
      test->test.prefetch();
    }
  }
}

void LazyPlan::note_sizes(const Body& body) {
  sizes_.clear();
  if (body.fact_goals.size() < 2) return;
  for (const Goal* goal : body.fact_goals) sizes_.push_back(goal->relation != nullptr ? goal->relation->size() : 0);
}

bool LazyPlan::outgrown(const Body& body) const {
  constexpr std::size_t kSlack = 8;
  for (std::size_t at = 0; at < sizes_.size(); ++at) {
    const Relation* relation = body.fact_goals[at]->relation;
    const std::size_t size = relation != nullptr ? relation->size() : 0;
    if (size > 4 * sizes_[at] + kSlack || sizes_[at] > 16 * (size + kSlack)) return true;
  }
  return false;
}

}  // namespace jertl::engine
