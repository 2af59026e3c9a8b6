#include "engine/derive/bulk/indexed_reads.hpp"

#include <algorithm>

namespace jertl::engine {
namespace {

bool is_concluded(const Production& production, std::optional<Slot> slot) {
  return slot && std::ranges::any_of(production.heads, [&](const Head& head) {
           return std::ranges::count(head.variables, *slot, &std::pair<Slot, Path>::first) > 0;
         });
}

/// As `a < b` does where both are concluded. It drops a half of the matches, so no index would save more.
bool breaks_symmetry(const Production& production, const Goal& goal, const Term& term) {
  if (!term.is_bound() || !term.has_plain_column()) return false;
  if (term.breaks_tie) return true;
  bool is_own_concluded = false;
  for (const Term& other : goal.terms) {
    if (other.path != term.path || other.test == term.test) continue;
    if (other.test != Term::Test::same) return false;
    is_own_concluded = is_own_concluded || is_concluded(production, other.slot);
  }
  return is_own_concluded && is_concluded(production, term.slot);
}

/// Asks of each term, and says whether it stands in a branch of an `or`.
bool any_term(const std::vector<Term>& terms, store::FunctionRef<bool(const Term&, bool)> test,
              bool is_optional = false) {
  return std::ranges::any_of(terms, [&](const Term& term) {
    const auto in_branch = [&](const Term::Branch& branch) { return any_term(branch.terms, test, true); };
    return term.test == Term::Test::any_of ? std::ranges::any_of(term.branches, in_branch) : test(term, is_optional);
  });
}

}  // namespace

bool reads_few_facts(const Goal& goal) {
  constexpr std::size_t kFewFacts = 16;
  return goal.relation != nullptr && goal.relation->maintenance == Maintenance::given &&
         goal.relation->size() <= kFewFacts;
}

bool is_searched(const Production& production, const Goal& goal) {
  const Body& body = production.tracker.body();
  const auto is_at_hand = [&](Slot slot) {
    return has_slot(goal.binds, slot) || std::ranges::any_of(body.premises, [slot](const Goal* premise) {
             return reads_few_facts(*premise) && has_slot(premise->binds, slot);
           });
  };
  return !reads_few_facts(goal) && any_term(goal.terms, [&](const Term& term, bool is_optional) {
    const bool is_join = term.test == Term::Test::same && term.is_plain() && !is_optional;
    return !is_join && !std::ranges::all_of(term.needs, is_at_hand) && !breaks_symmetry(production, goal, term);
  });
}

bool is_needed_in_rows(const Stratum& owner, const Relation& relation) {
  const TupleFacts& facts = *relation.tuples->tuples;
  const auto looks_inside = [&](const Term& term) { return !term.path.steps.empty() && !facts.column_at(term.path); };
  return relation.is_acted_on || std::ranges::any_of(owner.readers, [&](const Stratum::Reader& reader) {
           const Goal& goal = *reader.goal;
           const auto is_hinted = [&](const NestedRead& read) {
             return std::ranges::count(read.hints, &goal, &NestedRead::Hint::premise) > 0;
           };
           return goal.relation == &relation &&
                  (is_searched(*reader.production, goal) || std::ranges::any_of(goal.terms, looks_inside) ||
                   std::ranges::any_of(reader.production->tracker.body().nested_reads, is_hinted));
         });
}

}  // namespace jertl::engine
