#include "engine/derive/bulk/strategy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/derive/bulk/indexed_reads.hpp"
#include "engine/join/plan/ordering.hpp"

namespace jertl::engine {
namespace {

/// A given fact of another form, such as one with a field more, may match a pattern, yet is no tuple.
bool has_misfit(Relation& relation) {
  store::FactTable& rows = relation.kind.rows;
  store::ValueTuple tuple;
  return !rows.for_each(Row::kGivenNow, [&](RowId row) {
    return rows[row].key.is_none() && relation.tuples->tuples->unpack(rows[row].value, tuple.data());
  });
}

/// Such a rule needs no join, but may as well share the view that a recursive one has of the same kind.
bool only_copies(const RelationalForm& form, const Stratum& stratum) {
  if (form.premises.size() != 1 || !form.premises.front().is_view()) return false;
  const std::vector<Goal*>& goals = form.premises.front().goals;
  const auto reads_it_too = [&](const Production& other) {
    return other.recursive &&
           std::ranges::count(other.tracker.body().premises, goals.front()->relation, &Goal::relation) > 0;
  };
  return goals.size() > 1 || std::ranges::none_of(stratum.productions, reads_it_too);
}

/// Leaves room for its constants and its computed columns.
bool has_few_variables(const Production& production) {
  return production.tracker.body().frame.size() <= store::kMostColumns;
}

/// Turning rows into tuples costs as much as a few lookups, so a join that is little more than those is left to a
/// search.
bool bulk_pays(const Context& context, Stratum& stratum) {
  const auto holds_tuples = [](const Relation* input) { return input->tuples != nullptr && input->tuples->size() > 0; };
  if (std::ranges::any_of(stratum.inputs, holds_tuples)) return true;
  double tries = 0;
  for (Production& production : stratum.productions) tries += likely_tries(production.tracker.body());
  return tries >= context.memory.thresholds.tries_for_each_input * static_cast<double>(stratum.input_size());
}

}  // namespace

Strategy choose_strategy(const Context& context, Stratum& stratum) {
  if (stratum.relations.front()->maintenance == Maintenance::resolved) return {};
  if (!stratum.suits_tuples) return {{}, stratum.recursive ? "the conclusions of a kind differ in form" : ""};
  std::size_t facts = stratum.input_size();
  for (Relation* relation : stratum.relations) {
    facts += relation->kind.size();
    if (!stratum.recursive && is_needed_in_rows(stratum, *relation)) return {};
    if (has_misfit(*relation))
      return {{}, fmt::format("some given facts of {} are of another form", relation->kind.name)};
  }
  if (facts < context.memory.thresholds.facts) return {{}, "there are few facts"};

  Strategy strategy;
  for (Production& production : stratum.productions) {
    std::optional<RelationalForm>& form = strategy.forms.emplace_back(RelationalForm::of(production, stratum));
    if ((form && only_copies(*form, stratum)) || !has_few_variables(production)) form.reset();
    if (!form && production.recursive) return {{}, fmt::format("rule {} is no plain join", production.rule->name)};
  }
  const bool joins = std::ranges::any_of(strategy.forms, &std::optional<RelationalForm>::has_value);
  return joins && (stratum.recursive || bulk_pays(context, stratum)) ? strategy : Strategy{};
}

}  // namespace jertl::engine
