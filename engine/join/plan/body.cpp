#include "engine/join/plan/body.hpp"

#include <utility>

#include "engine/join/aggregate/named_sequences.hpp"
#include "engine/join/normal/conjuncts.hpp"
#include "engine/join/normal/semi_joins.hpp"
#include "engine/join/plan/lowering.hpp"
#include "engine/join/plan/nested_reads.hpp"
#include "engine/join/plan/terms.hpp"

namespace jertl::engine {
namespace {

void list_fact_goals(Scope& scope, std::vector<Goal*>& fact_goals) {
  for (Goal& goal : scope) {
    if (goal.form == Goal::Form::fact) fact_goals.push_back(&goal);
    for (Scope& inner : goal.inner) list_fact_goals(inner, fact_goals);
  }
}

void index_scope(Scope& scope, const Body& body, Pool& pool) {
  find_terms(scope, body, pool);
  for (Goal& goal : scope) {
    for (Scope& inner : goal.inner) index_scope(inner, body, pool);
  }
}

}  // namespace

Body::Body(const Written& written, Schema& of_schema, Pool& pool, const lang::Rule* of_rule)
    : schema(of_schema), module(schema.module), rule(of_rule), frame(written.slots) {
  lower(written, schema, *this);
  if (written.as_set) {
    set_results = written.results;
    band_ends = {new_slot(), new_slot()};
  }
  find_conjuncts(*this);
  if (written.rewrite) written.rewrite(*this);
  if (written.as_set) {
    make_semi_joins(*this, pool);
    find_named_sequences(*this);
  }
  list_fact_goals(scope, fact_goals);
  for (auto& [conditions, collection] : collections) list_fact_goals(collection.scope, fact_goals);
  index_scope(scope, *this, pool);
  for (auto& [conditions, collection] : collections) index_scope(collection.scope, *this, pool);
  for (Goal& goal : scope) {
    if (goal.form == Goal::Form::fact) premises.push_back(&goal);
  }
  if (fact_goals.size() > premises.size()) find_nested_reads(*this, written.results, pool);
}

const Collection* Body::collection_of(const lang::Expression& expression) const {
  const auto* collect = std::get_if<lang::Collect>(&expression.node);
  const auto found = collect != nullptr ? collections.find(collect->conditions.get()) : collections.end();
  return found != collections.end() ? &found->second : nullptr;
}

Collection* Body::collection_of(const lang::Expression& expression) {
  return const_cast<Collection*>(std::as_const(*this).collection_of(expression));
}

Slot Body::new_slot() {
  frame.emplace_back();
  return static_cast<Slot>(frame.size() - 1);
}

Bound bound_from(std::span<const Slot> slots, std::size_t size) {
  Bound bound(size);
  for (const Slot slot : slots) bound[lang::index_of(slot)] = true;
  return bound;
}

}  // namespace jertl::engine
