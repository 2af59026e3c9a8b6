#include "engine/join/aggregate/grouping.hpp"

#include "engine/join/normal/comparisons.hpp"
#include "engine/join/normal/conjuncts.hpp"

namespace jertl::engine {
namespace {

class GroupingFinder {
 public:
  GroupingFinder(Body& body, Pool& pool, const std::vector<Slot>& outer) : body_(body), pool_(pool), outer_(outer) {}

  std::optional<Grouping> find() {
    for (const Goal& goal : body_.scope) {
      for (const Slot slot : goal.binds) {
        if (goal.form == Goal::Form::fact && has_slot(outer_, slot)) add_slots(grouping_.joined, {&slot, 1});
      }
    }
    std::vector<Slot> unbound = outer_;
    for (Goal& goal : body_.scope) {
      if (!goal.tame || (goal.form == Goal::Form::test && !take_comparisons(goal))) return std::nullopt;
      if (any_among(goal.needs, unbound)) return std::nullopt;
      if (goal.form != Goal::Form::fact && any_among(goal.binds, unbound)) return std::nullopt;
      std::erase_if(unbound, [&](Slot slot) { return has_slot(goal.binds, slot); });
    }
    return std::move(grouping_);
  }

 private:
  bool reads_outside(const std::vector<Slot>& slots) const {
    return std::ranges::any_of(slots,
                               [&](Slot slot) { return has_slot(outer_, slot) && !has_slot(grouping_.joined, slot); });
  }

  bool take_comparisons(Goal& test) {
    if (!reads_outside(test.needs)) return true;
    const std::vector<Conjunct> conjuncts = std::exchange(test.conjuncts, {});
    test.expression = formula_of(lang::Literal{true}, test.span);
    test.focus.reset();
    test.needs.clear();
    for (const Conjunct& conjunct : conjuncts) {
      if (!conjunct.written) return false;
      const std::vector<Slot> needs = needs_of(*conjunct.written, body_);
      if (reads_outside(needs)) {
        if (!take_comparison(conjunct.written)) return false;
        continue;
      }
      test.expression = binary_formula(lang::BinaryOperator::logical_and, test.expression, conjunct.written);
      test.conjuncts.push_back(conjunct);
      add_slots(test.needs, needs);
    }
    return true;
  }

  bool take_comparison(const Formula& conjunct) {
    const auto is_column = [this](const Formula& side) {
      const std::vector<Slot> needs = needs_of(*side, body_);
      return !all_among(needs, outer_) && !reads_outside(needs);
    };
    std::vector<Term> terms = comparisons_in(conjunct, is_column);
    return !terms.empty() && std::ranges::all_of(terms, [this](Term& term) { return take_term(term); });
  }

  bool take_term(Term& term) {
    const auto is_outer = [this](const Formula& side) { return all_among(needs_of(*side, body_), outer_); };
    if (!is_outer(term.expression) || (term.shift && !is_outer(term.shift->amount))) return false;
    if (term.test == Term::Test::equal && term.column_parts == Parts::whole && term.operand_parts == Parts::whole) {
      grouping_.equalities.push_back(std::move(term));
      return true;
    }
    std::optional<Term>& end = term.test == Term::Test::at_least ? grouping_.low : grouping_.high;
    const Term* other = grouping_.range();
    if (!term.is_bound() || end || (other != nullptr && name_of(*other) != name_of(term))) return false;
    end = std::move(term);
    return true;
  }

  std::pair<std::string, bool> name_of(const Term& term) const {
    return {spell(*term.column, pool_, [](Slot slot) { return "$" + std::to_string(lang::index_of(slot)); }),
            term.of_instant};
  }

  Body& body_;
  Pool& pool_;
  const std::vector<Slot>& outer_;
  Grouping grouping_;
};

}  // namespace

std::optional<Grouping> Grouping::take_from(Body& body, Pool& pool, const std::vector<Slot>& outer) {
  return GroupingFinder(body, pool, outer).find();
}

}  // namespace jertl::engine
