#include "engine/derive/bulk/relational_form.hpp"

#include <algorithm>

#include "engine/derive/bulk/indexed_reads.hpp"
#include "engine/join/plan/filters.hpp"
#include "engine/join/plan/tuple_access.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using Premise = RelationalForm::Premise;

template <class Test>
bool any_goal_in(const Goal& goal, Test test) {
  return test(goal) || std::ranges::any_of(goal.inner, [&](const Scope& scope) {
           return std::ranges::any_of(scope, [&](const Goal& part) { return any_goal_in(part, test); });
         });
}

bool goal_reads_facts(const Goal& whole) {
  return any_goal_in(whole, [](const Goal& goal) {
    return goal.form == Goal::Form::fact || (goal.expression && lang::reads_facts(*goal.expression)) ||
           (goal.pattern && lang::reads_facts(*goal.pattern));
  });
}

bool repeats_variable(const lang::Pattern& pattern) {
  std::size_t mentions = 0;
  lang::walk(pattern, {.slot = [&](Slot, Span) { ++mentions; }});
  return mentions > lang::slots_of(pattern).size();
}

class FormFinder {
 public:
  FormFinder(Production& production, const Stratum& stratum)
      : production_(production), stratum_(stratum), body_(production.tracker.body()) {}

  std::optional<RelationalForm> find() && {
    const auto is_irregular = [this](const Goal* goal) {
      return goal->relation == nullptr || goal->relation->kind.outside != nullptr || is_searched(production_, *goal);
    };
    if (!body_.collections.empty() || std::ranges::any_of(body_.fact_goals, is_irregular)) return std::nullopt;
    if (!std::ranges::all_of(body_.scope, [this](Goal& goal) { return add(goal); })) return std::nullopt;
    return is_connected() && !joins_on_assignment() ? std::optional(std::move(form_)) : std::nullopt;
  }

 private:
  bool add(Goal& goal) {
    if (goal.form == Goal::Form::fact) return add_premise({&goal}, goal.binds, false);
    // The conclusions are a set, so an `exists` is as good as its own conditions.
    if (goal.form == Goal::Form::exists)
      return std::ranges::all_of(goal.inner.front(), [this](Goal& part) { return add(part); });
    if (goal.form == Goal::Form::absent && add_absence(goal)) return true;
    if (add_to_view(goal)) return true;
    if (goal.form != Goal::Form::test && goal.form != Goal::Form::assign) return false;
    form_.checks.push_back({&goal, form_.premises.size()});
    return true;
  }

  /// One fact goal, with harmless goals on its own variables.
  bool add_absence(Goal& goal) {
    Scope& inner = goal.inner.front();
    if (inner.empty() || inner.front().form != Goal::Form::fact || !all_among(goal.needs, inner.front().binds))
      return false;
    if (!is_harmless(goal) || std::ranges::any_of(std::span(inner).subspan(1), goal_reads_facts)) return false;
    std::vector<Goal*> goals;
    for (Goal& part : inner) goals.push_back(&part);
    return add_premise(std::move(goals), goal.needs, true);
  }

  bool add_premise(std::vector<Goal*> goals, std::vector<Slot> binds, bool negated) {
    const Goal& fact = *goals.front();
    Premise premise{.relation = fact.relation, .binds = std::move(binds), .negated = negated};
    const bool is_own = stratum_.holds(fact.relation);
    const bool is_all_tuples =
        fact.relation->tuples != nullptr && fact.relation->kind.size() == 0 && !premise.binds.empty();
    if ((is_own || is_all_tuples) && goals.size() == 1 && !fact.key) {
      TupleFit fit = fit_to_tuples(without_idle_name(fact), fact.relation->tuples->tuples->form());
      if (fit.is_flat() && !(negated && repeats_variable(*fact.pattern))) premise.columns = std::move(fit.columns);
    }
    if (premise.columns.empty() && is_own) return false;
    if (premise.columns.empty()) premise.goals = std::move(goals);
    form_.premises.push_back(std::move(premise));
    return true;
  }

  /// `p<<[a, b]>>` is `[a, b]` where nothing reads `p`.
  const lang::Pattern& without_idle_name(const Goal& fact) const {
    const auto* named = std::get_if<lang::NamedPattern>(&fact.pattern->node);
    if (named == nullptr) return *fact.pattern;
    std::size_t mentions = 0;
    lang::walk(*production_.rule, {.slot = [&](Slot slot, Span) { mentions += slot == named->slot ? 1 : 0; }});
    return mentions == 1 ? *named->inner : *fact.pattern;
  }

  /// A view puts every fact to its goals, so one that could do harm joins only a view that has all that guards it.
  bool add_to_view(Goal& goal) {
    if (any_goal_in(goal, [this](const Goal& part) { return stratum_.holds(part.relation); })) return false;
    const bool is_unguarded = form_.premises.size() == 1 && form_.checks.empty();
    if (!is_unguarded && !is_harmless(goal)) return false;
    const auto view = std::ranges::find_if(form_.premises, [&](const Premise& premise) {
      return premise.is_view() && !premise.negated && all_among(goal.needs, premise.binds);
    });
    if (view == form_.premises.end()) return false;
    view->goals.push_back(&goal);
    view->binds.insert(view->binds.end(), goal.binds.begin(), goal.binds.end());
    return true;
  }

  /// A cross product is left to the search that can warn of it.
  bool is_connected() const {
    std::vector<const Premise*> waiting;
    bool has_positive = false;
    for (const Premise& premise : form_.premises) {
      has_positive = has_positive || !premise.negated;
      const bool is_few = premise.is_view() && reads_few_facts(*premise.goals.front());
      if (!premise.negated && !is_few && !premise.binds.empty()) waiting.push_back(&premise);
    }
    std::vector<Slot> reached = waiting.empty() ? std::vector<Slot>() : waiting.front()->binds;
    const auto joins_in = [&](const Premise* premise) {
      if (!any_among(premise->binds, reached)) return false;
      reached.insert(reached.end(), premise->binds.begin(), premise->binds.end());
      return true;
    };
    while (std::erase_if(waiting, joins_in) > 0) {
    }
    return has_positive && waiting.empty();
  }

  bool joins_on_assignment() const {
    return std::ranges::any_of(form_.checks, [this](const RelationalForm::Check& check) {
      return check.goal->form == Goal::Form::assign && std::ranges::any_of(form_.premises, [&](const Premise& premise) {
               return !premise.negated && has_slot(premise.binds, check.goal->target);
             });
    });
  }

  Production& production_;
  const Stratum& stratum_;
  Body& body_;
  RelationalForm form_;
};

}  // namespace

std::optional<RelationalForm> RelationalForm::of(Production& production, const Stratum& stratum) {
  return FormFinder(production, stratum).find();
}

}  // namespace jertl::engine
