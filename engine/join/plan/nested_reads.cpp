#include "engine/join/plan/nested_reads.hpp"

#include <algorithm>
#include <set>

#include "engine/join/plan/terms.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using Effect = NestedRead::Effect;

Effect reversed(Effect effect) {
  if (effect == Effect::either) return effect;
  return effect == Effect::enables ? Effect::blocks : Effect::enables;
}

class NestedReadFinder {
 public:
  NestedReadFinder(Body& body, Pool& pool) : body_(body), pool_(pool) {}

  void visit_goals(Scope& scope, Effect effect) {
    for (Goal& goal : scope) {
      if (around_.empty()) top_ = &goal;
      if (goal.form == Goal::Form::fact && !around_.empty()) add_read(goal, effect);
      for (Scope& inner : goal.inner) enter(inner, goal.form == Goal::Form::absent ? reversed(effect) : effect);
      if (goal.fallible && goal.expression) visit_collects(*goal.expression);
      if (goal.fallible && goal.pattern) visit_collects(*goal.pattern);
    }
    if (around_.empty()) top_ = nullptr;
  }

  void visit_result(const lang::Expression& result) {
    result_ = &result;
    visit_collects(result);
  }

 private:
  template <class Node>
  void visit_collects(const Node& node) {
    lang::walk(node, {.expression = [&](const lang::Expression& part) {
                 Collection* collection = body_.collection_of(part);
                 if (collection == nullptr || !seen_.insert(collection).second) return;
                 enter(collection->scope, Effect::either, std::get<lang::Collect>(part.node).element.get());
               }});
  }

  void enter(Scope& scope, Effect effect, const lang::Expression* element = nullptr) {
    around_.push_back(&scope);
    visit_goals(scope, effect);
    if (element != nullptr) visit_collects(*element);
    around_.pop_back();
  }

  /// Joins in the fact goals around the read, one at a time, until they bind something that the premises know.
  void add_read(Goal& goal, Effect effect) {
    NestedRead read{.goal = &goal, .scope = around_.back(), .top = top_, .result = result_, .effect = effect};
    std::vector<Goal*> joined{&goal};
    while (!link(read, joined)) {
      Goal* next = neighbour_of(joined);
      if (next == nullptr) {
        joined.resize(1);
        break;
      }
      joined.push_back(next);
    }
    read.bridge.assign(joined.begin() + 1, joined.end());
    body_.nested_reads.push_back(std::move(read));
  }

  static bool binds(const std::vector<Goal*>& goals, Slot slot) {
    return std::ranges::any_of(goals, [&](const Goal* goal) { return std::ranges::count(goal->binds, slot) > 0; });
  }

  Goal* neighbour_of(const std::vector<Goal*>& joined) const {
    for (Scope* scope : around_) {
      for (Goal& goal : *scope) {
        if (goal.fallible || std::ranges::count(joined, &goal) > 0) continue;
        const auto is_joined = [&](Slot slot) { return binds(joined, slot); };
        if (goal.form == Goal::Form::match && std::ranges::all_of(goal.needs, is_joined)) return &goal;
        if (goal.form == Goal::Form::fact && std::ranges::any_of(goal.binds, is_joined)) return &goal;
      }
    }
    return nullptr;
  }

  bool link(NestedRead& read, const std::vector<Goal*>& joined) {
    for (const Slot slot : body_.bound_at_end) {
      if (binds(joined, slot)) read.shared.push_back(slot);
    }
    for (Goal* premise : body_.premises) {
      if (!read.shared.empty() || !read.hints.empty()) break;
      if (premise->relation != nullptr) find_hints(read, *premise, joined);
    }
    return !read.shared.empty() || !read.hints.empty();
  }

  /// A nested variable may stand somewhere inside a premise's fact, or be `==` to something that does.
  void find_hints(NestedRead& read, Goal& premise, const std::vector<Goal*>& joined) {
    std::vector<Term> terms = premise.terms;
    for (const Scope* scope : around_) {
      for (const Goal& goal : *scope) extend_terms(terms, goal, pool_);
    }
    for (const Term& term : terms) {
      if (term.test != Term::Test::same || !term.slot) continue;
      const std::optional<Slot> from = binds(joined, *term.slot) ? term.slot : equal_to(*term.slot, joined);
      if (from) read.hints.push_back({&premise, term.path, *from, body_.new_slot()});
    }
  }

  /// A slot that one of `goals` binds, and that a guard beside it requires to be `==` to `outer`.
  static std::optional<Slot> equal_to(Slot outer, const std::vector<Goal*>& goals) {
    for (const Goal* goal : goals) {
      for (const Term& equality : goal->terms) {
        if (equality.test != Term::Test::equal || equality.slot != outer || equality.path.branches()) continue;
        for (const Term& term : goal->terms) {
          const bool is_there = term.test == Term::Test::same && term.slot && term.path == equality.path;
          if (is_there && binds(goals, *term.slot)) return term.slot;
        }
      }
    }
    return std::nullopt;
  }

  Body& body_;
  Pool& pool_;
  Goal* top_ = nullptr;
  const lang::Expression* result_ = nullptr;
  std::vector<Scope*> around_;
  std::set<const Collection*> seen_;
};

}  // namespace

void find_nested_reads(Body& body, std::span<const lang::Expression* const> results, Pool& pool) {
  NestedReadFinder finder(body, pool);
  finder.visit_goals(body.scope, Effect::enables);
  for (const lang::Expression* result : results) finder.visit_result(*result);
}

}  // namespace jertl::engine
