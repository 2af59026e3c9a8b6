#include "engine/join/normal/semi_joins.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

bool is_fact(const Goal& goal) { return goal.form == Goal::Form::fact; }

/// Whether a pattern matches just one value once `known` are bound.
bool fixes_value(const lang::Pattern& pattern, const std::vector<Slot>& known) {
  const auto fixes = [&](const lang::Pattern& part) { return fixes_value(part, known); };
  return std::visit(
      Overloaded{[](const lang::Literal&) { return true; },
                 [&](const lang::Variable& node) { return has_slot(known, node.slot); },
                 [&](const lang::NamedPattern& node) { return has_slot(known, node.slot) || fixes(*node.inner); },
                 [&](const lang::ArrayPattern& node) { return std::ranges::all_of(node.elements, fixes); },
                 [](const auto&) { return false; }},
      pattern.node);
}

bool fixes_fact(const Goal& goal, const std::vector<Slot>& known, const Pool& pool) {
  if (fixes_value(*goal.pattern, known) || (goal.key && fixes_value(*goal.key, known))) return true;
  const auto* named = std::get_if<lang::NamedPattern>(&goal.pattern->node);
  const auto* object = std::get_if<lang::ObjectPattern>(&(named != nullptr ? named->inner : goal.pattern)->node);
  return object != nullptr && goal.relation->declares_key() &&
         std::ranges::all_of(goal.relation->key_fields(), [&](Value field) {
           const auto key = std::ranges::find(object->keys, pool.text(field));
           return key != object->keys.end() && fixes_value(object->values[key - object->keys.begin()], known);
         });
}

class SemiJoinMaker {
 public:
  SemiJoinMaker(Body& body, const Pool& pool) : body_(body), scope_(body.scope), pool_(pool) {}

  /// Of two premises that could each stand under an `exists`, the later one does. A longer run is preferred.
  void run() {
    constexpr std::size_t kMostGoals = 32;
    if (scope_.size() > kMostGoals || (std::ranges::count_if(scope_, is_fact) < 2 && body_.collections.empty())) return;
    for (std::size_t first = scope_.size(); first-- > 0;) {
      std::size_t end = first;
      while (end < scope_.size() && scope_[end].tame && (!is_fact(scope_[end]) || scope_[end].relation != nullptr))
        ++end;
      while (is_fact(scope_[first]) && end > first && !try_run(first, end)) --end;
    }
  }

 private:
  static std::vector<Slot> mentioned_in(std::span<const Goal> goals) {
    std::vector<Slot> slots;
    for (const Goal& goal : goals) {
      add_slots(slots, goal.needs);
      add_slots(slots, goal.binds);
    }
    return slots;
  }

  bool try_run(std::size_t first, std::size_t end) {
    const std::span<Goal> all = scope_;
    const std::span<Goal> run = all.subspan(first, end - first);
    const std::vector<Slot> before = mentioned_in(all.first(first));
    std::vector<Slot> after = mentioned_in(all.subspan(end));
    for (const lang::Expression* result : body_.set_results) add_slots(after, lang::slots_of(*result));

    Goal exists{.form = Goal::Form::exists, .span = run.front().span};
    std::vector<Slot> dead;
    for (const Slot slot : mentioned_in(run)) {
      (has_slot(before, slot) ? exists.needs : has_slot(after, slot) ? exists.binds : dead).push_back(slot);
    }
    std::vector<Slot> live = exists.needs;
    add_slots(live, exists.binds);
    if (!is_connected(run, dead) || !repeats(run, live)) return false;
    std::optional<std::size_t> passed = 0;
    if (!supplies_groups(live)) {
      passed = goals_to_host(all.first(first), all.subspan(end), live, exists.binds);
      exists.needs = std::move(live);
      exists.binds.clear();
    }
    if (!passed) return false;

    exists.fallible = std::ranges::any_of(run, &Goal::fallible);
    exists.inner.emplace_back(std::make_move_iterator(run.begin()), std::make_move_iterator(run.end()));
    const auto start = scope_.begin() + static_cast<std::ptrdiff_t>(first);
    *start = std::move(exists);
    scope_.erase(start + 1, start + std::ssize(run));
    std::rotate(start, start + 1, start + 1 + static_cast<std::ptrdiff_t>(*passed));
    std::erase_if(body_.bound_at_end, [&](Slot slot) { return has_slot(dead, slot); });
    body_.has_semi_joins = true;
    return true;
  }

  /// How many goals an ear must pass to stand after a premise that binds all its `live` slots. It may pass none that it
  /// guards, or that needs what it `binds`.
  static std::optional<std::size_t> goals_to_host(std::span<const Goal> before, std::span<const Goal> after,
                                                  const std::vector<Slot>& live, const std::vector<Slot>& binds) {
    const auto hosts = [&](const Goal& goal) { return is_fact(goal) && all_among(live, goal.binds); };
    if (std::ranges::any_of(before, hosts) || (binds.empty() && std::ranges::any_of(after, hosts))) return 0;
    for (std::size_t at = 0; at < after.size(); ++at) {
      const bool looks_up_key = is_fact(after[at]) && after[at].relation == nullptr;
      if (after[at].fallible || looks_up_key || any_among(after[at].needs, binds)) break;
      if (hosts(after[at])) return at + 1;
      if (any_among(after[at].binds, binds)) break;
    }
    return std::nullopt;
  }

  bool supplies_groups(const std::vector<Slot>& live) const {
    return std::ranges::any_of(body_.collections, [&](const auto& entry) {
      std::vector<Slot> joined;
      for (const Goal& goal : entry.second.scope) add_slots(joined, goal.binds);
      return all_among(live, joined);
    });
  }

  /// Whether each goal but the first has to be there, because it shares a slot that nothing outside has.
  static bool is_connected(std::span<const Goal> run, const std::vector<Slot>& dead) {
    const auto shares = [&](std::size_t split) {
      const std::vector<Slot> right = mentioned_in(run.subspan(split));
      return std::ranges::any_of(mentioned_in(run.first(split)),
                                 [&](Slot slot) { return has_slot(dead, slot) && has_slot(right, slot); });
    };
    for (std::size_t split = 1; split < run.size(); ++split) {
      if (!shares(split)) return false;
    }
    return true;
  }

  /// Whether several of its matches may agree on `known`.
  bool repeats(std::span<const Goal> run, std::vector<Slot> known) const {
    for (const Goal& goal : run) {
      if (is_fact(goal) && !fixes_fact(goal, known, pool_)) return true;
      add_slots(known, goal.binds);
    }
    return false;
  }

  Body& body_;
  Scope& scope_;
  const Pool& pool_;
};

}  // namespace

void make_semi_joins(Body& body, Pool& pool) { SemiJoinMaker(body, pool).run(); }

}  // namespace jertl::engine
