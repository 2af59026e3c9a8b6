#include "engine/join/plan/tuple_access.hpp"

#include <algorithm>

#include "engine/join/plan/body.hpp"

namespace jertl::engine {
namespace {

TupleFit fit_array(const lang::ArrayPattern& array, const TupleForm& form) {
  const auto is_splat = [](const lang::Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); };
  if (form.sort != TupleForm::Sort::array) return {};
  if (std::ranges::any_of(array.elements, is_splat)) return {TupleFit::Sort::as_value};
  if (array.elements.size() != form.width) return {};
  TupleFit fit{TupleFit::Sort::by_column};
  for (const lang::Pattern& element : array.elements) fit.columns.push_back(&element);
  return fit;
}

TupleFit fit_object(const lang::ObjectPattern& object, const TupleForm& form) {
  if (form.sort != TupleForm::Sort::object) return {};
  TupleFit fit{TupleFit::Sort::by_column, std::vector<const lang::Pattern*>(form.width)};
  for (std::size_t at = 0; at < object.keys.size(); ++at) {
    const auto key = std::ranges::find(form.keys, object.keys[at]);
    if (key == form.keys.end()) return {};
    fit.columns[static_cast<std::size_t>(key - form.keys.begin())] = &object.values[at];
  }
  return object.rest ? TupleFit{TupleFit::Sort::as_value} : fit;
}

bool is_wildcard(const lang::Pattern* pattern) {
  return pattern != nullptr && std::holds_alternative<lang::Wildcard>(pattern->node);
}

void add_flat_columns(const TupleFit& fit, const Bound& bound, Pool& pool, TupleAccess& access) {
  for (unsigned column = 0; column < fit.columns.size(); ++column) {
    if (fit.columns[column] == nullptr) continue;
    if (const auto* literal = std::get_if<lang::Literal>(&fit.columns[column]->node)) {
      access.known.push_back({column, Slot{}, constant_of(pool, *literal)});
      continue;
    }
    const Slot slot = std::get<lang::Variable>(fit.columns[column]->node).slot;
    const bool is_repeated = std::ranges::count(access.binds, slot, &TupleAccess::Column::slot) > 0;
    (is_bound(bound, slot) ? access.known : is_repeated ? access.repeats : access.binds).push_back({column, slot});
  }
}

void add_terms(const Goal& goal, const TupleFacts& facts, const Bound& bound, TupleAccess& access) {
  for (const Term& term : goal.terms) {
    if (term.test != Term::Test::same || !term.is_plain()) continue;
    if (term.slot ? !is_bound(bound, *term.slot) : term.constant.is_none()) continue;
    if (const std::optional<unsigned> column = facts.column_at(term.path)) {
      access.known.push_back({*column, term.slot.value_or(Slot{}), term.constant});
    } else if (term.path == Path{}) {
      access.whole = term.slot;
    }
  }
}

}  // namespace

bool TupleFit::is_flat() const {
  return sort == Sort::by_column && std::ranges::all_of(columns, [](const lang::Pattern* column) {
           return column == nullptr || std::holds_alternative<lang::Variable>(column->node) ||
                  std::holds_alternative<lang::Literal>(column->node);
         });
}

TupleFit fit_to_tuples(const lang::Pattern& pattern, const TupleForm& form) {
  TupleFit fit{TupleFit::Sort::as_value};
  if (form.sort == TupleForm::Sort::value || is_wildcard(&pattern)) {
    fit = {TupleFit::Sort::by_column, std::vector<const lang::Pattern*>(form.width, &pattern)};
  } else if (const auto* array = std::get_if<lang::ArrayPattern>(&pattern.node)) {
    fit = fit_array(*array, form);
  } else if (const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
    fit = fit_object(*object, form);
  }
  std::ranges::replace_if(fit.columns, is_wildcard, nullptr);
  return fit;
}

std::unique_ptr<TupleAccess> TupleAccess::make(const Goal& goal, const Bound& bound, Pool& pool) {
  if (goal.relation == nullptr || goal.relation->tuples == nullptr || goal.key) return nullptr;
  const TupleFacts& facts = *goal.relation->tuples->tuples;
  const TupleFit fit = fit_to_tuples(*goal.pattern, facts.form());
  if (fit.sort == TupleFit::Sort::never) return nullptr;
  auto access = std::make_unique<TupleAccess>(TupleAccess{.is_flat = fit.is_flat()});
  access->is_flat ? add_flat_columns(fit, bound, pool, *access) : add_terms(goal, facts, bound, *access);
  return access;
}

std::optional<store::Columns> TupleAccess::find_wanted(TupleFacts& facts, Frame frame, Value* wanted) const {
  if (whole) {
    const bool fits = facts.unpack(frame[lang::index_of(*whole)], wanted);
    return fits ? std::optional(store::all_columns(facts.form().width)) : std::nullopt;
  }
  store::Columns columns = 0;
  for (const auto& [column, slot, constant] : known) {
    wanted[column] = constant.is_none() ? frame[lang::index_of(slot)] : constant;
    columns |= store::column_bit(column);
  }
  return columns;
}

bool TupleAccess::bind(const Value* tuple, Frame frame) const {
  for (const Column& one : binds) frame[lang::index_of(one.slot)] = tuple[one.column];
  return std::ranges::all_of(repeats,
                             [&](const Column& one) { return frame[lang::index_of(one.slot)] == tuple[one.column]; });
}

}  // namespace jertl::engine
