// A path gets an index where some plan of a rule or a collate may arrive knowing the value there.
#include "engine/session/join_paths.hpp"

#include <algorithm>

#include "engine/derive/winners.hpp"

namespace jertl::engine {
namespace {

/// A fact is always found by its identity.
void request_path(Relation& relation, const Path& path) {
  std::vector<Path>& paths = relation.kind.join_paths;
  if (!path.steps.empty() && !relation.is_key(path) && std::ranges::count(paths, path) == 0) paths.push_back(path);
  if (relation.tuples != nullptr) relation.tuples->join_paths = paths;
}

/// Counts, for each slot, the goals that can bind it.
void count_binders(const Scope& scope, std::vector<std::size_t>& binders) {
  for (const Goal& goal : scope) {
    for (const Slot slot : goal.binds) ++binders[lang::index_of(slot)];
    for (const Scope& inner : goal.inner) count_binders(inner, binders);
  }
}

/// `known` are the slots that some plan of the body starts with.
void request_paths(const Body& body, std::span<const Slot> known = {}) {
  std::vector<std::size_t> binders(body.frame.size());
  count_binders(body.scope, binders);
  for (const auto& [collect, collection] : body.collections) count_binders(collection.scope, binders);
  for (const Slot slot : known) ++binders[lang::index_of(slot)];
  for (const Goal* goal : body.fact_goals) {
    if (goal->relation == nullptr) continue;
    const auto is_bound_elsewhere = [&](Slot slot) {
      return binders[lang::index_of(slot)] > static_cast<std::size_t>(std::ranges::count(goal->binds, slot));
    };
    const auto is_exact = [](const Term& term) { return term.is_exact() && term.has_plain_column(); };
    bool joined = false;
    for (const Term& term : goal->terms) {
      for (const Term::Branch& branch : term.branches) {
        const bool is_join = !term.needs.empty() && std::ranges::all_of(term.needs, is_bound_elsewhere);
        for (const Term& side : branch.terms) {
          if (is_join && is_exact(side)) request_path(*goal->relation, side.path);
        }
      }
      if (!is_exact(term) || term.needs.empty() || !std::ranges::all_of(term.needs, is_bound_elsewhere)) continue;
      request_path(*goal->relation, term.path);
      joined = true;
    }
    for (const Term& term : goal->terms) {
      const bool is_searched_for = !joined && (body.fact_goals.size() > 1 || body.premises.empty() || !known.empty());
      if (is_searched_for && term.is_plain() && term.needs.empty()) request_path(*goal->relation, term.path);
    }
  }
  for (const NestedRead& read : body.nested_reads) {
    for (const NestedRead::Hint& hint : read.hints) request_path(*hint.premise->relation, hint.path);
  }
}

void request_paths_of(const lang::Collate& collate, RuleProgram& program) {
  const Body body({collate.conditions, collate.variables.size(), Bound(collate.parameters, true)}, program.schema,
                  program.context.pool);
  std::vector<Slot> supplied;
  for (std::uint32_t slot = 0; slot < collate.parameters; ++slot) supplied.push_back(Slot{slot});
  request_paths(body, supplied);
}

}  // namespace

void choose_join_paths(RuleProgram& program) {
  for (Kind& kind : program.context.memory.kinds()) kind.join_paths.clear();
  program.agenda.history().request_indexes();
  for (Stratum& stratum : program.derivation.strata()) {
    for (Relation* relation : stratum.relations) {
      if (relation->candidates != nullptr) relation->candidates->join_paths = {candidate_identity_path()};
    }
    for (Production& production : stratum.productions) {
      std::vector<Slot> concluded;
      for (const Head& head : production.heads) {
        // Only without counts does the engine ask whether one fact still follows.
        if (!stratum.recursive && !stratum.suits_tuples) continue;
        for (const auto& [slot, path] : head.variables) concluded.push_back(slot);
      }
      request_paths(production.tracker.body(), concluded);
    }
  }
  for (Way& way : program.agenda.rules().ways) {
    request_paths(way.body());
    way.actions.for_each_search([&](const Body& search) {
      std::vector<Slot> supplied = way.body().bound_at_end;
      std::erase_if(supplied, [&](Slot slot) { return lang::index_of(slot) >= way.rule.written.variables.size(); });
      request_paths(search, supplied);
    });
  }
  for (const lang::Collate& collate : program.module.collates) request_paths_of(collate, program);
}

}  // namespace jertl::engine
