#include "engine/explain/prover.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/join/plan/ways.hpp"
#include "lang/analyze/reads.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine::explain {

Prover::Prover(RuleProgram& program)
    : program_(program), makers_(program.module), frontiers_(program.derivation.strata().size()) {
  for (const Stratum& stratum : program.derivation.strata()) {
    for (const Relation* relation : stratum.relations) strata_.emplace(relation, stratum.number);
  }
}

std::optional<std::size_t> Prover::stratum_of(const FactRef& fact) const {
  const auto found = strata_.find(&program_.schema.relation(*fact.kind));
  return found != strata_.end() ? std::optional(found->second) : std::nullopt;
}

// What an attached source has answered is not marked as given, and no rule concludes it.
bool Prover::is_given(const FactRef& fact) const {
  return !fact.is_tuple() && (fact.kind->rows[fact.row].is_given() || !stratum_of(fact));
}

Prover::Ways& Prover::ways_to(const FactRef& fact) {
  const Relation& relation = program_.schema.relation(*fact.kind);
  const auto [entry, is_new] = ways_.try_emplace(&relation);
  Ways& ways = entry->second;
  if (!is_new) return ways;
  const Stratum& stratum = program_.derivation.strata()[strata_.at(&relation)];
  const auto reads_cycle = [&](const lang::Conditions& conditions) {
    return std::ranges::any_of(lang::reads_of(conditions), [&](const lang::Read& read) {
      return !read.condition->kind.empty() && stratum.holds(&program_.schema.relation(read.condition->kind));
    });
  };
  for (const Maker& maker : makers_.of(relation.kind.name)) {
    if (maker.rule->acts) continue;
    for_each_way(
        *maker.rule, [&](const lang::Condition& exists) { return reads_cycle({exists}); },
        [&](const lang::Conditions& way) {
          (reads_cycle(way) ? ways.circular : ways.direct).emplace_back(program_, maker, way);
        });
  }
  return ways;
}

std::optional<Support> Prover::direct_support(const FactRef& fact) {
  std::optional<Support> found;
  const Value value = fact.value();
  for (Reversal& way : ways_to(fact).direct) {
    way.for_each(value, [&](Support support) {
      found = std::move(support);
      return false;
    });
    if (found) break;
  }
  return found;
}

/// As far as is known, or can be seen without going around the cycle.
bool Prover::is_proved(const FactRef& fact) {
  if (is_given(fact)) return true;
  if (const auto known = nodes_.find(FactId(fact)); known != nodes_.end()) return known->second.support.has_value();
  std::optional<Support> support = direct_support(fact);
  if (!support) return false;
  nodes_.emplace(FactId(fact), Node{fact, std::move(support)});
  return true;
}

Prover::Node& Prover::wait_for(const FactRef& fact, Frontier& frontier) {
  const auto [entry, is_new] = nodes_.try_emplace(FactId(fact), Node{fact});
  if (is_new) frontier[kFirstPremise].push_back(&entry->second);
  return entry->second;
}

const Support& Prover::support_of(const FactRef& fact) {
  if (is_proved(fact)) return *nodes_.at(FactId(fact)).support;
  Frontier& frontier = frontiers_[*stratum_of(fact)];
  const Node& goal = wait_for(fact, frontier);
  while (!goal.support) {
    const auto queue = std::ranges::find_if_not(frontier, &std::deque<Node*>::empty);
    if (queue == frontier.end()) {
      throw store::StoreFault(
          fmt::format("{} is in memory, but does not follow from the rules; `jertl verify` checks a store",
                      fact.describe(program_.context.pool)));
    }
    Node& node = *queue->front();
    queue->pop_front();
    expand(node, frontier, static_cast<Wait>(queue - frontier.begin()));
  }
  return *goal.support;
}

void Prover::expand(Node& node, Frontier& frontier, Wait wanted) {
  const std::optional<std::size_t> stratum = stratum_of(node.fact);
  const auto is_own = [&](const FactRef& premise) { return stratum_of(premise) == stratum; };
  bool has_put_off = false;
  std::vector<FactRef> unproved;
  const auto consider = [&](Support support) {
    unproved.clear();
    const auto first = std::ranges::find_if(support.facts, is_own);
    for (auto premise = support.facts.end(); premise != first;) {
      if (!is_own(*--premise) || is_proved(*premise)) continue;
      unproved.push_back(*premise);
      if ((unproved.size() > 1 ? kSeveral : premise == first ? kFirstPremise : kOnePremise) <= wanted) continue;
      has_put_off = true;
      return true;
    }
    if (unproved.empty()) {
      prove(node, std::move(support));
    } else {
      Pending& pending = pending_.emplace_back(Pending{&node, std::move(support), unproved.size()});
      for (const FactRef& premise : unproved) wait_for(premise, frontier).waiting.push_back(&pending);
    }
    return !node.support;
  };
  const Value value = node.fact.value();
  for (Reversal& way : ways_to(node.fact).circular) {
    if (!node.support) way.for_each(value, consider);
  }
  if (has_put_off) frontier[wanted + 1].push_back(&node);
}

void Prover::prove(Node& node, Support support) {
  node.support = std::move(support);
  for (std::deque<Node*> proved{&node}; !proved.empty(); proved.pop_front()) {
    for (Pending* pending : std::exchange(proved.front()->waiting, {})) {
      if (--pending->unproved > 0 || pending->conclusion->support) continue;
      pending->conclusion->support = std::move(pending->support);
      proved.push_back(pending->conclusion);
    }
  }
}

}  // namespace jertl::engine::explain
