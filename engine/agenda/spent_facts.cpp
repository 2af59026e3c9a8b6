#include "engine/agenda/spent_facts.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

bool has_one_match(const lang::Pattern& pattern) {
  bool branches = false;
  lang::walk(pattern, {.pattern = [&](const lang::Pattern& part) {
               branches = branches || std::holds_alternative<lang::Alternatives>(part.node);
             }});
  return !branches;
}

}  // namespace

void SpentFacts::restart() {
  quiescent_at_ = context_.memory.clock;
  distrusted_.clear();
  spent_.clear();
}

std::optional<std::vector<Value>> SpentFacts::as_joined(Way& way, Goal& premise, const FactRef& fact) {
  Body& body = way.body();
  std::optional<std::vector<Value>> seen;
  way.for_each_match_of(context_, premise, fact, [&] {
    seen.emplace();
    for (const Slot slot : premise.binds) {
      const auto reads = [&](const Goal& other) {
        return &other != &premise && (has_slot(other.needs, slot) || has_slot(other.binds, slot));
      };
      if (std::ranges::any_of(body.scope, reads)) seen->push_back(body.frame[lang::index_of(slot)]);
    }
    return false;
  });
  return seen;
}

void SpentFacts::follow(Way& way, const Trigger& premise) {
  const Body& body = way.body();
  const auto is_plain = [](const Goal* goal) {
    return goal->relation != nullptr && goal->relation->kind.outside == nullptr;
  };
  if (way.rule.firing != ActionRule::Firing::once || body.premises.size() < 2 || !body.nested_reads.empty() ||
      !body.places.empty() || !std::ranges::all_of(body.premises, is_plain) || !has_one_match(*premise.goal->pattern) ||
      distrusted_.contains(&way)) {
    return;
  }
  for (const Change& change : premise.pending) {
    Kind& kind = *change.fact.kind;
    if (change.added ||
        (kind.rows[change.fact.row].recency > quiescent_at_ && spent_.erase({premise.goal, change.fact.row}) == 0))
      continue;
    const Value identity = givens_.fate(kind, change.fact.identity());
    if (identity.is_none()) continue;
    const RowId row = kind.rows.find(identity);
    if (as_joined(way, *premise.goal, change.fact) == as_joined(way, *premise.goal, FactRef::of(kind, row)))
      spent_.emplace(premise.goal, row);
  }
}

}  // namespace jertl::engine
