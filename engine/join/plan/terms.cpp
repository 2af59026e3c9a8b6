#include "engine/join/plan/terms.hpp"

#include <algorithm>

#include "engine/eval/evaluator.hpp"
#include "engine/join/normal/comparisons.hpp"
#include "engine/join/normal/conjuncts.hpp"

namespace jertl::engine {
namespace {

using Move = Path::Step::Move;

/// More would cost more to index than they could save.
constexpr std::size_t kMostTerms = 32;

Path field_path(const Path& from, const std::string& key, Pool& pool) {
  const Pool::Pinning pinning(pool);
  return from.then({Move::field, pool.string(key)});
}

/// Where a pattern stands in a fact.
struct Position {
  Path path;
  const lang::Pattern* element = nullptr;
};

void add_pattern_terms(const lang::Pattern& pattern, const Position& at, Pool& pool, std::vector<Term>& terms);

void add_union(Term any, std::vector<Term>& terms) {
  bool has_terms = false;
  for (const Term::Branch& branch : any.branches) {
    if (branch.terms.empty() && branch.gates.empty()) return;
    has_terms = has_terms || !branch.terms.empty();
    for (const Term& term : branch.terms) any.needs.insert(any.needs.end(), term.needs.begin(), term.needs.end());
  }
  if (has_terms) terms.push_back(std::move(any));
}

void add_array_terms(const lang::ArrayPattern& array, const Position& position, Pool& pool, std::vector<Term>& terms) {
  const auto is_splat = [](const lang::Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); };
  const auto& parts = array.elements;
  const std::ptrdiff_t first_splat = std::ranges::find_if(parts, is_splat) - parts.begin();
  const std::ptrdiff_t past_last_splat = parts.rend() - std::find_if(parts.rbegin(), parts.rend(), is_splat);
  for (std::ptrdiff_t at = 0; at < std::ssize(parts); ++at) {
    Path::Step step{Move::each, Value::none()};
    if (at < first_splat) {
      step = {Move::element, Value::small(at)};
    } else if (at >= past_last_splat) {
      step = {Move::element, Value::small(at - std::ssize(parts))};
    }
    add_pattern_terms(parts[at], {position.path.then(step), step.move == Move::each ? &parts[at] : position.element},
                      pool, terms);
  }
}

void add_pattern_terms(const lang::Pattern& pattern, const Position& at, Pool& pool, std::vector<Term>& terms) {
  if (terms.size() >= kMostTerms) return;
  const auto add_slot = [&](Slot slot) {
    terms.push_back({.path = at.path, .element = at.element, .slot = slot, .needs = {slot}});
  };
  std::visit(
      Overloaded{
          [&](const lang::Literal& node) {
            terms.push_back({.path = at.path, .element = at.element, .constant = constant_of(node, pool)});
          },
          [&](const lang::Variable& node) { add_slot(node.slot); },
          [&](const lang::NamedPattern& node) {
            add_slot(node.slot);
            add_pattern_terms(*node.inner, at, pool, terms);
          },
          [&](const lang::Alternatives& node) {
            Term any{.test = Term::Test::any_of};
            for (const lang::Pattern& side : node.choices) {
              add_pattern_terms(side, at, pool, any.branches.emplace_back().terms);
            }
            add_union(std::move(any), terms);
          },
          [&](const lang::ArrayPattern& node) { add_array_terms(node, at, pool, terms); },
          [&](const lang::ObjectPattern& node) {
            for (std::size_t key = 0; key < node.keys.size(); ++key) {
              add_pattern_terms(node.values[key], {field_path(at.path, node.keys[key], pool), at.element}, pool, terms);
            }
          },
          [](const auto&) {}},
      pattern.node);
}

std::optional<Position> position_of(const std::vector<Term>& terms, Slot slot) {
  const auto found =
      std::ranges::find_if(terms, [&](const Term& term) { return term.test == Term::Test::same && term.slot == slot; });
  return found == terms.end() ? std::nullopt : std::optional(Position{found->path, found->element});
}

/// Reads conjuncts as terms of one fact.
class TermReader {
 public:
  TermReader(const Goal& fact, const Body& body, Pool& pool) : fact_(fact), body_(body), pool_(pool) {}

  void read(const Formula& conjunct, std::vector<Term>& terms) const {
    const std::vector<Formula> sides = operands_of(conjunct, lang::BinaryOperator::logical_or);
    if (sides.size() > 1) return read_union(sides, terms);
    const auto is_column = [this](const Formula& formula) { return has_inputs(*formula); };
    for (Term& term : comparisons_in(conjunct, is_column)) {
      if (!place_column(term)) continue;
      read_operand(term);
      // Of several values in a fact, a range is worth an index only in a join.
      if (term.path.branches() && term.test != Term::Test::equal && term.needs.empty()) continue;
      if (!term.null_if_missing || !term.constant.is_null()) terms.push_back(std::move(term));
    }
  }

 private:
  void read_union(const std::vector<Formula>& sides, std::vector<Term>& terms) const {
    Term any{.test = Term::Test::any_of};
    for (const Formula& side : sides) {
      Term::Branch& branch = any.branches.emplace_back();
      for (const Formula& conjunct : operands_of(side, lang::BinaryOperator::logical_and)) {
        read(conjunct, branch.terms);
        branch.gates.push_back(conjunct_of(conjunct, body_));
      }
    }
    add_union(std::move(any), terms);
  }

  bool has_inputs(const lang::Expression& formula) const {
    const std::vector<Slot> slots = needs_of(formula, body_);
    const auto is_in_fact = [this](Slot slot) { return position_of(fact_.terms, slot).has_value(); };
    return !slots.empty() && std::ranges::all_of(slots, is_in_fact) && is_tame(formula, body_.module);
  }

  std::optional<Position> position_of_column(const lang::Expression& column) const {
    if (const auto* variable = std::get_if<lang::Variable>(&column.node))
      return position_of(fact_.terms, variable->slot);
    const auto* member = std::get_if<lang::Member>(&column.node);
    std::optional<Position> position = member != nullptr ? position_of_column(*member->object) : std::nullopt;
    if (position) position->path = field_path(position->path, member->name, pool_);
    return position;
  }

  bool place_column(Term& term) const {
    if (std::optional<Position> position = position_of_column(*term.column)) {
      term.path = std::move(position->path);
      term.element = position->element;
      term.null_if_missing = std::holds_alternative<lang::Member>(term.column->node);
      return true;
    }
    View view{term.column};
    for (const Slot slot : needs_of(*term.column, body_)) {
      const Position input = *position_of(fact_.terms, slot);
      view.inputs.emplace_back(slot, input.path);
      if (!input.path.branches()) continue;
      if (std::exchange(term.path, input.path).branches()) return false;
      term.element = input.element;
    }
    view.name = spell(*term.column, pool_, [this](Slot slot) {
      const std::optional<Position> input = position_of(fact_.terms, slot);
      return input ? input->path.to_string(pool_) : "_";
    });
    term.view = std::make_shared<const View>(std::move(view));
    return true;
  }

  void read_operand(Term& term) const {
    term.needs = needs_of(*term.expression, body_);
    if (term.shift) std::ranges::copy(needs_of(*term.shift->amount, body_), std::back_inserter(term.needs));
    const auto* literal = std::get_if<lang::Literal>(&term.expression->node);
    const auto* variable = std::get_if<lang::Variable>(&term.expression->node);
    if (literal != nullptr && term.is_plain()) term.constant = constant_of(*literal, pool_);
    if (variable == nullptr || term.shift) return;
    if (term.is_plain()) term.slot = variable->slot;
    term.breaks_tie = term.is_bound() && !term.view && std::ranges::any_of(body_.fact_goals, [&](const Goal* other) {
                        const std::optional<Position> twin = position_of(other->terms, variable->slot);
                        return other != &fact_ && twin && twin->path == term.path;
                      });
  }

  const Goal& fact_;
  const Body& body_;
  Pool& pool_;
};

}  // namespace

Value constant_of(const lang::Literal& literal, Pool& pool) { return constant_of(pool, literal); }

bool extend_terms(std::vector<Term>& terms, const Goal& match, Pool& pool) {
  if (match.form != Goal::Form::match || match.fallible) return false;
  const std::optional<Position> position = position_of(terms, match.target);
  if (position) add_pattern_terms(*match.pattern, *position, pool, terms);
  return position.has_value();
}

std::vector<Term> terms_in(const Formula& conjunct, const Goal& fact, const Body& body, Pool& pool) {
  std::vector<Term> terms;
  TermReader(fact, body, pool).read(conjunct, terms);
  return terms;
}

void find_terms(Scope& scope, const Body& body, Pool& pool) {
  for (Goal& fact : scope) {
    if (fact.form != Goal::Form::fact) continue;
    if (fact.key) add_pattern_terms(*fact.key, {Path{.of_key = true}}, pool, fact.terms);
    add_pattern_terms(*fact.pattern, {}, pool, fact.terms);
    for (Goal& other : scope) {
      const bool needs_only_target = other.needs == std::vector{other.target};
      if (extend_terms(fact.terms, other, pool) && needs_only_target) fact.unfoldings.push_back(&other);
    }
  }
  for (Goal& fact : scope) {
    if (fact.form != Goal::Form::fact) continue;
    const TermReader reader(fact, body, pool);
    std::vector<Term> found;
    for (const Goal& other : scope) {
      for (const Conjunct& conjunct : other.conjuncts) {
        if (!conjunct.tame || found.size() >= kMostTerms) continue;
        if (conjunct.written != conjunct.formula) reader.read(conjunct.written, found);
        reader.read(conjunct.formula, found);
      }
    }
    std::ranges::move(found, std::back_inserter(fact.terms));
  }
}

}  // namespace jertl::engine
