#include "engine/join/delta/saturation.hpp"

#include "engine/join/normal/comparisons.hpp"
#include "engine/join/normal/conjuncts.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

bool is_read_once(const Scope& scope, std::span<const Slot> slots) {
  std::size_t uses = 0;
  for (const Goal& goal : scope) {
    if (goal.form != Goal::Form::test && (any_among(goal.needs, slots) || any_among(goal.binds, slots))) return false;
    for (const Conjunct& conjunct : goal.conjuncts) uses += any_among(conjunct.needs, slots) ? 1 : 0;
  }
  return uses == 1;
}

/// Whether it calls one of `functions` on the read's `collect`, whose elements are the same for all who ask.
bool is_total(const Formula& formula, std::array<const char*, 2> functions, const NestedRead& read, const Body& body) {
  return std::ranges::any_of(functions, [&](const char* function) {
    const std::vector<Formula> arguments = arguments_of(formula, function);
    const Collection* collection = arguments.empty() ? nullptr : body.collection_of(*arguments.front());
    if (collection == nullptr || &collection->scope != read.scope) return false;
    const std::vector<Slot> needs = lang::slots_of(*std::get<lang::Collect>(arguments.front()->node).element);
    return std::ranges::none_of(needs, [&](Slot slot) { return has_slot(collection->needs, slot); });
  });
}

}  // namespace

std::unique_ptr<Saturation> Saturation::find(Context& context, Body& body, const NestedRead& read, const Term& tie,
                                             const std::vector<Slot>& slots) {
  if (!read.hints.empty() || !tie.is_bound() || tie.shift) return nullptr;
  std::vector<Slot> of_premise(slots.begin() + std::ssize(read.shared), slots.end());
  if (read.top != nullptr) {
    for (const Goal* assignment : assignments_for(*read.top, slots, body)) of_premise.push_back(assignment->target);
  }
  if (!is_read_once(*read.scope, of_premise)) return nullptr;
  if (!all_among(needs_of(*tie.column, body), slots)) return nullptr;
  auto made = std::make_unique<Saturation>(
      context, body, Operand(*tie.column, bound_from(slots, body.frame.size()), site_of(context, body)));
  return made->find_point(read, slots) ? std::move(made) : nullptr;
}

bool Saturation::find_point(const NestedRead& read, const std::vector<Slot>& slots) {
  const Goal* top = read.top;
  if (top == nullptr) return find_extreme(part_of({}, *read.result), read, slots);
  if (top->expression)
    return !top->focus && (find_threshold(read, slots) || find_extreme(top->expression, read, slots));
  return witnesses_.emplace(context_, body_, read.top, slots).is_decided() && read.scope == &top->inner.front();
}

bool Saturation::find_threshold(const NestedRead& read, const std::vector<Slot>& slots) {
  const Goal& top = *read.top;
  Definitions named;
  if (top.form == Goal::Form::assign) named[top.target] = substitute(top.expression, nullptr, {});
  const auto is_count = [&](const Formula& formula) { return is_total(formula, {"count", "len"}, read, body_); };
  const auto is_fixed = [&](const Formula& formula) {
    return is_tame(*formula, body_.module) && all_among(needs_of(*formula, body_), read.shared);
  };
  for (const Goal& goal : body_.scope) {
    for (const Conjunct& conjunct : goal.conjuncts) {
      if (goal.form != Goal::Form::test || !conjunct.written) continue;
      const Formula guard = substitute(conjunct.written, nullptr, named);
      const std::vector<Term> terms = comparisons_in(guard, is_count);
      if (terms.size() != 1 || !calls_only_tame(*guard, body_.module)) continue;
      const Term& term = terms.front();
      if (!term.is_bound() || !is_fixed(term.expression) || (term.shift && !is_fixed(term.shift->amount))) continue;
      // Where the matches go on beyond it, they must not hold the count.
      passes_beyond_ = term.test == Term::Test::at_least;
      if ((passes_beyond_ && &goal != &top) || !all_among(needs_of(*guard, body_), slots)) continue;
      threshold_.emplace(*guard, bound_from(slots, body_.frame.size()), site_of(context_, body_));
      return true;
    }
  }
  return false;
}

bool Saturation::find_extreme(const Formula& whole, const NestedRead& read, const std::vector<Slot>& slots) {
  lang::walk(*whole, {.expression = [&](const lang::Expression& part) {
    if (!is_total(part_of(whole, part), {"min", "max"}, read, body_)) return;
    if (!calls_only_tame(part, body_.module) || !all_among(needs_of(part, body_), slots)) return;
    extreme_.emplace(part, bound_from(slots, body_.frame.size()), site_of(context_, body_));
  }});
  return extreme_.has_value();
}

// Of arrays, one that lies beyond another may still be an error to compare.
bool Saturation::stands_at(Value place) const {
  if (place.is_none() || place.is_array()) return false;
  const Value own = column_(body_.frame.data());
  return !own.is_none() && context_.pool.equal(own, place);
}

bool Saturation::is_reached() {
  if (extreme_) {
    const auto at = [this](Moment moment) {
      const Running running(context_, body_, moment);
      return (*extreme_)(body_.frame.data());
    };
    const Value before = at(Moment::before);
    return !before.is_none() && !before.is_null() && before == at(Moment::now);
  }
  return std::ranges::all_of(std::array{Moment::before, Moment::now}, [this](Moment moment) {
    if (witnesses_) return witnesses_->has_witness(moment);
    const Running running(context_, body_, moment);
    return (*threshold_)(body_.frame.data()) == Value::boolean(passes_beyond_);
  });
}

}  // namespace jertl::engine
