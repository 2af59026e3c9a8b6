#include "engine/explain/nearest.hpp"

#include <algorithm>

#include "engine/explain/outline.hpp"

namespace jertl::engine::explain {
namespace {

constexpr std::size_t kSmallKind = 2000;

using LeafChoice = store::FunctionRef<bool(std::size_t leaf)>;

/// The condition with only some of its leaves, which are numbered from the key on.
lang::FactCondition loosened(const lang::FactCondition& condition, const Bindings& bindings, LeafChoice keeps) {
  std::size_t next = 0;
  const auto map = [&](const lang::Pattern& leaf) { return keeps(next++) ? leaf : lang::Pattern{{}, leaf.span}; };
  lang::FactCondition loose{condition.kind};
  if (condition.kind.empty()) {
    loose.key = condition.key;
  } else if (condition.key) {
    loose.key = outline(*condition.key, bindings, map);
    if (is_wildcard(*loose.key)) loose.key.reset();
  }
  loose.pattern = outline(condition.pattern, bindings, map);
  return loose;
}

}  // namespace

void Shortlist::offer(const FactRef& fact, Distance distance) {
  constexpr std::size_t kMostKept = 3;
  constexpr double kSpread = 1.2;
  const auto is_same = [&](const Entry& entry) {
    return entry.fact.kind == fact.kind && entry.fact.first == fact.first && entry.fact.second == fact.second;
  };
  if (std::ranges::any_of(entries_, is_same)) return;
  const auto is_behind = [&](const Entry& entry) {
    if (distance.weight != entry.distance.weight) return distance.weight < entry.distance.weight;
    return pool_->compare(fact.value(), entry.fact.value()) < 0;
  };
  const auto place = std::ranges::find_if(entries_, is_behind);
  entries_.insert(place, {fact, std::move(distance)});
  while (entries_.size() > kMostKept || entries_.back().distance.weight > kSpread * entries_.front().distance.weight) {
    entries_.pop_back();
  }
}

bool Shortlist::is_nearer_than(const Shortlist& other) const {
  return !entries_.empty() &&
         (other.entries_.empty() || entries_.front().distance.weight < other.entries_.front().distance.weight);
}

bool is_small_kind(RuleProgram& program, const std::string& kind) {
  return !kind.empty() && program.schema.relation(kind).size() <= kSmallKind &&
         program.schema.relation(kind).kind.outside == nullptr;
}

Shortlist nearest_facts(RuleProgram& program, DistanceMeter& meter, const lang::FactCondition& condition,
                        const Bindings& bindings) {
  constexpr std::size_t kMostLeaves = 8;
  Shortlist nearest(program.context.pool);
  const auto offer_matches = [&](LeafChoice keeps) {
    Inquiry inquiry(program, {{loosened(condition, bindings, keeps)}}, bindings);
    std::size_t offered = 0;
    inquiry.for_each(bindings, [&] {
      const FactRef fact = inquiry.facts().front();
      nearest.offer(fact, meter.measure(condition, fact.value(), fact.key(), bindings));
      return ++offered < kSmallKind;
    });
  };
  const auto all = [](std::size_t /*leaf*/) { return true; };
  if (!condition.kind.empty() && program.schema.relation(condition.kind).kind.outside != nullptr) {
    // A source is asked no more than the condition itself asks.
    offer_matches([&](std::size_t leaf) { return condition.key && leaf == 0; });
    return nearest;
  }
  if (!is_small_kind(program, condition.kind)) {
    std::size_t leaves = 0;
    loosened(condition, bindings, [&](std::size_t /*leaf*/) { return ++leaves > 0; });
    offer_matches(all);
    for (std::size_t chosen = 0; chosen < std::min(leaves, kMostLeaves) && leaves > 1; ++chosen) {
      offer_matches([&](std::size_t leaf) { return leaf == chosen; });
      if (leaves > 2) offer_matches([&](std::size_t leaf) { return leaf != chosen; });
    }
  }
  if (nearest.entries().empty()) offer_matches([](std::size_t /*leaf*/) { return false; });
  return nearest;
}

}  // namespace jertl::engine::explain
