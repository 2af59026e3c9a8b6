// Where the pattern looks at each column alone, it is enough to check, for each value in a column, one fact that has
// it.
#include "engine/derive/bulk/pattern_check.hpp"

#include <algorithm>

#include "engine/join/plan/tuple_access.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

bool has_independent_columns(const lang::Pattern& pattern, const TupleForm& form) {
  const TupleFit fit = fit_to_tuples(pattern, form);
  std::vector<Slot> slots;
  for (const lang::Pattern* column : fit.columns) {
    if (column != nullptr) std::ranges::copy(lang::slots_of(*column), std::back_inserter(slots));
  }
  std::ranges::sort(slots);
  return fit.sort == TupleFit::Sort::by_column && std::ranges::adjacent_find(slots) == slots.end();
}

}  // namespace

bool all_match_declaration(Runtime& runtime, const store::Domain& domain, Relation& relation, store::Tuples& tuples) {
  if (relation.declaration == nullptr || !relation.declaration->pattern || tuples.empty()) return true;
  TupleFacts& facts = *relation.tuples->tuples;
  const auto matches = [&](const store::Id* tuple) {
    runtime.budget().tick();
    store::ValueTuple values;
    std::transform(tuple, tuple + tuples.width(), values.begin(), [&](store::Id id) { return domain.value(id); });
    return !relation.refusal(runtime, facts.pack(values.data()));
  };
  if (!has_independent_columns(*relation.declaration->pattern, facts.form())) return tuples.for_each(matches);

  const store::Grouping& groups = tuples.whole();
  const store::Layout layout = groups.layout();
  std::vector<store::IdSet> seen(tuples.width());
  store::IdTuple tuple;
  const auto matches_with = [&](store::Id member) {
    tuple[layout.member] = member;
    return matches(tuple.data());
  };
  for (store::Grouping::Group group = 0; group < groups.groups(); ++group) {
    const store::IdSet& members = groups.members(group);
    if (members.empty()) continue;
    store::place_columns(layout.key, groups.key(group), tuple.data());
    bool has_new_key = false;
    store::for_each_column(layout.key, [&](unsigned column) { has_new_key |= seen[column].insert(tuple[column]); });
    const store::IdSet fresh = members.without(seen[layout.member]);
    if ((has_new_key && !matches_with(members.first())) || !fresh.all_of(matches_with)) return false;
    seen[layout.member].insert_all(fresh);
  }
  return true;
}

}  // namespace jertl::engine
