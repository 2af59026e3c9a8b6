// Follows values that move through the goals of a body, to see whether they are only compared.
#include <set>

#include "engine/join/aggregate/named_sequences.hpp"
#include "engine/join/delta/bands.hpp"
#include "engine/join/normal/conjuncts.hpp"
#include "engine/join/plan/terms.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

class UseFinder {
 public:
  UseFinder(Body& body, Pool& pool, const std::vector<Slot>& known, std::vector<Slot> moving, const Goal* mover,
            const Goal* total)
      : body_(body), pool_(pool), known_(known), moving_(std::move(moving)), mover_(mover), total_(total) {}

  MovingUses find() {
    visit(body_.scope);
    for (auto& [conditions, collection] : body_.collections) visit(collection.scope);
    for (const lang::Expression* result : body_.set_results) refuse_if(reads_moving(*result));
    return std::move(uses_);
  }

 private:
  void refuse_if(bool condition) { uses_.are_all = uses_.are_all && !condition; }

  /// The conditions of a `collect` are goals of their own, and do not count.
  bool reads_moving(const lang::Expression& expression) const {
    std::ptrdiff_t mentions = 0;
    std::set<const lang::Expression*> inner;
    const auto count = [&](std::ptrdiff_t each) {
      return [&, each](Slot slot, Span) { mentions += has_slot(moving_, slot) ? each : 0; };
    };
    const auto leave_out = [&](const lang::Expression& part) {
      if (body_.collection_of(part) == nullptr || inner.contains(&part)) return;
      const lang::Collect& collect = std::get<lang::Collect>(part.node);
      const auto note = [&](const lang::Expression& one) { inner.insert(&one); };
      lang::walk(*collect.conditions, {.expression = note, .slot = count(-1)});
    };
    lang::walk(expression, {.expression = leave_out, .slot = count(1)});
    return mentions > 0;
  }

  bool moves(const Goal& goal, const lang::Expression& expression) const {
    return reads_moving(expression) || (&goal == total_ && lang::reads_facts(expression));
  }

  bool is_known(const Formula& formula) const {
    const bool is_safe = total_ != nullptr ? calls_only_tame(*formula, body_.module) : is_tame(*formula, body_.module);
    return is_safe && all_among(needs_of(*formula, body_), known_);
  }

  void visit(Scope& scope) {
    for (Goal& goal : scope) {
      if (goal.form == Goal::Form::test) {
        for (const Conjunct& conjunct : goal.conjuncts) visit_conjunct(conjunct, goal, scope);
      } else if (goal.form == Goal::Form::assign) {
        visit_assignment(goal, scope);
      } else if (goal.form == Goal::Form::exists || goal.form == Goal::Form::absent) {
        visit(goal.inner.front());
      } else if (&goal != mover_) {
        refuse_if(any_among(goal.needs, moving_) || any_among(goal.binds, moving_));
      }
    }
  }

  void visit_assignment(const Goal& goal, const Scope& scope) {
    constexpr std::size_t kMostDefinitions = 8;
    if (goal.focus || definitions_.size() == kMostDefinitions) {
      return refuse_if(&goal == total_ || any_among(goal.needs, moving_));
    }
    if (!moves(goal, *goal.expression)) return;
    moving_.push_back(goal.target);
    const Formula value = definitions_[goal.target] = substitute(goal.expression, nullptr, definitions_);
    if (is_known(value))
      return uses_.definitions.push_back(substitute(value_to_assign(goal, body_), nullptr, definitions_));
    // It may fail for one bound and not the other, unless a comparison accounts for it.
    refuse_if(std::ranges::none_of(scope, [&](const Goal& other) {
      return other.form == Goal::Form::test && has_slot(other.needs, goal.target);
    }));
  }

  void visit_conjunct(const Conjunct& conjunct, const Goal& goal, Scope& scope) {
    if (!conjunct.formula) return refuse_if(&goal == total_ || any_among(conjunct.needs, moving_));
    if (!moves(goal, *conjunct.formula)) return;
    const Formula formula = substitute(conjunct.formula, nullptr, definitions_);
    if (is_known(formula)) return uses_.guards.push_back(formula);
    if (&scope == &body_.scope) {
      for (Goal* source : sources_of(body_)) {
        if (source != mover_ && compare(formula, *source, nullptr)) return;
      }
    }
    for (const NestedRead& read : body_.nested_reads) {
      const bool is_direct = read.bridge.empty() && read.hints.empty() && read.goal->relation != nullptr;
      if (total_ == nullptr && read.scope == &scope && is_direct && compare(formula, *read.goal, &read)) return;
    }
    refuse_if(true);
  }

  bool compare(const Formula& formula, Goal& source, const NestedRead* read) {
    std::vector<Term> terms = terms_in(formula, source, body_, pool_);
    std::erase_if(terms, [&](const Term& term) {
      const bool is_point = term.test == Term::Test::equal && term.operand_parts == Parts::whole;
      return !(term.is_bound() || is_point) || term.branches_out() || !is_known(term.expression) ||
             (term.shift && !is_known(term.shift->amount)) || reads_moving(*term.column) ||
             !all_among(needs_of(*term.column, body_), found_by(source));
    });
    for (const Term& term : terms) {
      std::vector<Slot> slots = read != nullptr ? read->shared : needs_of(*term.column, body_);
      std::erase_if(slots, [this](Slot slot) { return !has_slot(body_.bound_at_end, slot); });
      uses_.comparisons.push_back({&source, term, std::move(slots)});
    }
    return !terms.empty();
  }

  Body& body_;
  Pool& pool_;
  const std::vector<Slot>& known_;
  std::vector<Slot> moving_;
  const Goal* mover_;
  const Goal* total_;
  Definitions definitions_;
  MovingUses uses_;
};

}  // namespace

MovingUses MovingUses::find(Body& body, Pool& pool, const std::vector<Slot>& known, std::vector<Slot> slots,
                            const Goal* mover, const Goal* total) {
  return UseFinder(body, pool, known, std::move(slots), mover, total).find();
}

}  // namespace jertl::engine
