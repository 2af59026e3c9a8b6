#include "engine/join/plan/probe.hpp"

#include <algorithm>

#include "engine/join/plan/plan.hpp"

namespace jertl::engine {
namespace {

/// Any fixed order lets rules that write the same keys in another order share an index.
bool path_before(const Term* left, const Term* right) {
  const auto word = [](Path::Step step) { return step.operand.word(); };
  if (left->path.of_key != right->path.of_key) return left->path.of_key;
  return std::ranges::lexicographical_compare(left->path.steps, right->path.steps, {}, word, word);
}

void consider_identity(const Goal& goal, const Term& term, Probe& probe) {
  if (term.test != Term::Test::same) return;
  if (term.path.steps.empty()) (term.path.of_key ? probe.by_key : probe.by_value) = &term;
  if (goal.relation == nullptr) return;
  if (goal.relation->is_key(term.path)) probe.by_key = &term;
  for (int column = 0; goal.relation->pairs != nullptr && column < 2; ++column) {
    if (goal.relation->pairs->pairs->column_path(column) == term.path) probe.columns[column] = &term;
  }
}

void consider_key(const Term& term, Probe& probe) {
  const bool clashes = std::ranges::any_of(probe.keys, [&](const Term* other) {
    return other->path == term.path || (other->path.branches() && term.path.branches());
  });
  if (!clashes && probe.keys.size() < FactStep::kMostKeys) probe.keys.push_back(&term);
}

/// Prefers a path that is bounded at both ends.
void choose_range(const std::vector<const Term*>& bounds, Probe& probe) {
  for (const Term* term : bounds) {
    Probe trial;
    for (const Term* other : bounds) {
      if (other->path == term->path) (other->test == Term::Test::at_least ? trial.low : trial.high) = other;
    }
    probe.low = trial.low;
    probe.high = trial.high;
    if (trial.low != nullptr && trial.high != nullptr) return;
  }
}

double pair_fanout(const store::PairTable& table, const Probe& probe) {
  auto rows = static_cast<double>(table.size());
  for (int column = 0; column < 2; ++column) {
    if (probe.columns[column] != nullptr) rows /= static_cast<double>(table.distinct(column));
  }
  return rows;
}

}  // namespace

std::vector<Path> Probe::paths() const {
  std::vector<Path> all;
  all.reserve(keys.size());
  for (const Term* term : keys) all.push_back(term->path);
  return all;
}

Probe choose_probe(const Goal& goal, std::span<const Term> extra, const Bound& bound) {
  Probe probe;
  std::vector<const Term*> constants;
  std::vector<const Term*> bounds;
  for (const std::span<const Term> terms : {extra, std::span<const Term>(goal.terms)}) {
    for (const Term& term : terms) {
      if (!std::ranges::all_of(term.needs, [&](Slot slot) { return is_bound(bound, slot); })) continue;
      consider_identity(goal, term, probe);
      if (term.test == Term::Test::at_least || term.test == Term::Test::at_most) {
        bounds.push_back(&term);
      } else if (term.needs.empty()) {
        constants.push_back(&term);
      } else {
        consider_key(term, probe);
      }
    }
  }
  if (probe.keys.empty()) choose_range(bounds, probe);
  for (const Term* term : constants) consider_key(*term, probe);
  std::ranges::sort(probe.keys, path_before);
  return probe;
}

Estimate estimate(const Goal& goal, const Probe& probe) {
  constexpr double kUnknownSize = 1e6;
  constexpr double kLikelyElements = 3;
  constexpr double kCachedFacts = 1e5;
  constexpr double kJumpInMemory = 4;
  if (goal.relation == nullptr) return {probe.by_key != nullptr ? 1 : kUnknownSize * kUnknownSize};
  Kind& kind = goal.relation->kind;
  if (kind.outside != nullptr && probe.by_key == nullptr) return {kUnknownSize};

  const auto size = static_cast<double>(kind.rows.size());
  Estimate result{size};
  if ((kind.rows.keyed() ? probe.by_key : probe.by_value) != nullptr) {
    result.rows = std::min(size, 0.9);
  } else if (probe.low != nullptr || probe.high != nullptr) {
    result = {probe.low != nullptr && probe.high != nullptr ? size / 64 : size / 2, size};
  } else if (!probe.keys.empty()) {
    FactTable::Index& index = kind.rows.index(probe.paths());
    const double entries = std::ranges::any_of(index.chains.paths(), &Path::branches) ? kLikelyElements * size : size;
    result = {kind.rows.fanout(index), index.built || !kind.rows.complete() ? 0 : entries};
    result.jump = size > kCachedFacts ? kJumpInMemory : 1;
  }
  if (goal.relation->pairs != nullptr) result.rows += pair_fanout(goal.relation->pairs->pairs->table, probe);
  return result;
}

}  // namespace jertl::engine
