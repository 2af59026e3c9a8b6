#include "engine/join/plan/body.hpp"

#include "engine/join/plan/lowering.hpp"
#include "engine/join/plan/nested_reads.hpp"
#include "engine/join/plan/terms.hpp"

namespace jertl::engine {
namespace {

void index_scope(Scope& scope, Pool& pool, std::vector<Goal*>& fact_goals) {
  find_terms(scope, pool);
  for (Goal& goal : scope) {
    if (goal.form == Goal::Form::fact) fact_goals.push_back(&goal);
    for (Scope& inner : goal.inner) index_scope(inner, pool, fact_goals);
  }
}

}  // namespace

Body::Body(const Written& written, Schema& schema, Pool& pool, const lang::Rule* of_rule)
    : rule(of_rule), frame(written.slots) {
  lower(written, schema, *this);
  index_scope(scope, pool, fact_goals);
  for (auto& [collect, collection] : collections) index_scope(collection.scope, pool, fact_goals);
  for (Goal& goal : scope) {
    if (goal.form == Goal::Form::fact) premises.push_back(&goal);
  }
  if (fact_goals.size() > premises.size()) find_nested_reads(*this, written.results, pool);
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
