#include "engine/join/plan/probe.hpp"

#include <algorithm>

#include "engine/join/plan/access.hpp"

namespace jertl::engine {
namespace {

void consider_identity(const Goal& goal, const Term& term, Probe& probe) {
  if (term.test != Term::Test::same) return;
  if (term.path.steps.empty()) (term.path.of_key ? probe.by_key : probe.by_value) = &term;
  if (goal.relation == nullptr) return;
  if (goal.relation->is_key(term.path)) probe.by_key = &term;
  if (goal.relation->tuples == nullptr) return;
  const TupleFacts& facts = *goal.relation->tuples->tuples;
  if (const std::optional<unsigned> column = facts.column_at(term.path)) probe.columns |= store::column_bit(*column);
  if (term.path == Path{}) probe.columns = store::all_columns(facts.form().width);
}

/// Nothing is known of how a view or a range spreads its rows, so these are guesses.
double rows_of(const AccessPath& access, const Probe& probe, double rows) {
  constexpr double kLikelyEquals = 2;
  constexpr double kShareOfABand = 64;
  const auto is_added = [&](const Term* term) { return std::ranges::count(probe.keys, term) == 0; };
  if (std::ranges::any_of(access.keys, is_added)) return std::min(rows, kLikelyEquals);
  if (!access.is_ranged()) return access.gates.empty() ? rows : 1;
  const bool is_band = access.low != nullptr ? access.high != nullptr || access.low->test == Term::Test::starts_with
                                             : access.far_end != nullptr;
  return std::max(std::min(rows, 1.0), rows / (is_band ? kShareOfABand : 2));
}

}  // namespace

std::vector<Path> Probe::paths() const {
  std::vector<Path> all;
  all.reserve(keys.size());
  for (const Term* term : keys) all.push_back(term->path);
  return all;
}

Probe choose_probe(const Goal& goal, std::span<const Term> terms, std::span<const Term> extra, const Bound& bound) {
  Terms usable;
  add_usable(extra, bound, usable);
  add_usable(terms, bound, usable);
  Probe probe;
  for (const Term* term : usable) consider_identity(goal, *term, probe);
  probe.keys = plain_keys(usable);
  probe.keys_join = std::ranges::any_of(probe.keys, [](const Term* term) { return !term->needs.empty(); });
  choose_accesses(usable, bound, probe);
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
  } else if (!probe.keys.empty()) {
    FactTable::Index& index = kind.rows.index(probe.paths());
    const double entries = std::ranges::any_of(index.chains.paths(), &Path::branches) ? kLikelyElements * size : size;
    result = {kind.rows.fanout(index), index.built || !kind.rows.complete() ? 0 : entries};
    result.jump = size > kCachedFacts ? kJumpInMemory : 1;
  }
  if (probe.accesses_join && result.rows > 1) {
    double rows = 0;
    for (const AccessPath& access : probe.accesses) rows += rows_of(access, probe, result.rows);
    result.rows = std::min(result.rows, rows);
    if (!probe.keys_join) result.build = size;
  }
  if (Kind* tuples = goal.relation->tuples) result.rows += tuples->tuples->table.fanout(probe.columns);
  return result;
}

}  // namespace jertl::engine
