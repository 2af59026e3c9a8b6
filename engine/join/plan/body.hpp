// The conditions of one rule or query as goals, with the room in which they run.
#pragma once

#include <algorithm>
#include <chrono>
#include <map>

#include "engine/join/plan/goal.hpp"

namespace jertl::engine {

/// A fact goal under `not`, `exists` or `collect`, and how a change to its facts leads to the matches it may touch.
///
/// The changed fact, joined with `bridge`, gives values for some variables: a seed. A touched match agrees with the
/// seed on the slots in `shared`, and its facts hold the values of `hints`. An empty seed touches every match.
struct NestedRead {
  /// The fact of `premise` holds the value of the nested slot `from` at `path`. A seed puts that value in `holder`.
  struct Hint {
    Goal* premise;
    Path path;
    Slot from;
    Slot holder;
  };
  /// What a new fact can do to a match.
  enum class Effect : std::uint8_t { enables, blocks, either };

  Goal* goal = nullptr;
  Scope* scope = nullptr;                    // that holds it
  Goal* top = nullptr;                       // the body's own goal around it; null in a result
  const lang::Expression* result = nullptr;  // that holds it, if no goal does
  std::vector<Goal*> bridge;
  std::vector<Slot> shared;
  std::vector<Hint> hints;
  Effect effect = Effect::either;
};

struct Cost {
  std::chrono::nanoseconds time{};
  std::size_t tried = 0;
  std::size_t kept = 0;
};

/// Its goals point at each other, so it stays where it is made. One plan of it runs at a time.
struct Body {
  struct Written {
    const lang::Conditions& conditions;
    std::size_t slots = 0;
    Bound supplied;  // may be shorter than `slots`
    /// Worked out for each match: `by`, and the templates of a deriving rule.
    std::vector<const lang::Expression*> results;
    /// Worked out only when the rule fires, so that a change in what they read touches no match.
    std::vector<const lang::Conclusion*> actions;
    bool wants_places = false;
    /// Only the results matter, and not which matches give them or how many.
    bool as_set = false;
    /// Is called once the goals have their conjuncts, and may change them.
    std::function<void(Body&)> rewrite;
  };

  Body(const Written& written, Schema& of_schema, Pool& pool, const lang::Rule* of_rule = nullptr);
  Body(const Body&) = delete;
  Body& operator=(const Body&) = delete;

  Slot new_slot();
  /// Where a frame of a batch holds the row that a fact goal matched.
  std::size_t place_of_row(const Goal& goal) const {
    return frame.size() + static_cast<std::size_t>(std::ranges::find(fact_goals, &goal) - fact_goals.begin());
  }
  /// Makes `frame` hold the slots of `other`, and gives it.
  Frame adopt(Frame other) {
    if (other != frame.data()) std::copy_n(other, frame.size(), frame.begin());
    return frame.data();
  }
  /// Null unless `expression` is a `collect` that reads facts.
  Collection* collection_of(const lang::Expression& expression);
  const Collection* collection_of(const lang::Expression& expression) const;

  Schema& schema;
  const lang::Module& module;
  const lang::Rule* rule;
  Scope scope;
  std::map<const lang::Conditions*, Collection> collections;
  std::vector<Goal*> premises;  // the fact goals of `scope` itself
  std::vector<Goal*> fact_goals;
  std::vector<NestedRead> nested_reads;
  std::vector<Slot> bound_at_end;
  std::vector<Slot> places;  // of the goals of `scope` and its choices
  Bound variables;           // the slots that are not the locals of an inline function

  /// Set with Written::as_set.
  std::vector<const lang::Expression*> set_results;
  std::array<Slot, 2> band_ends{};
  Definitions named_sequences;  // whose slots do not hold them
  /// Some premises have been put under an `exists`, so it has fewer matches than its conditions as written.
  bool has_semi_joins = false;

  std::vector<Value> frame;
  /// While it runs in batches: the match whose expressions are being worked out, and those that will be next.
  std::span<const Frame> in_batch;
  Cost cost;
};

/// The slots of a body of `size` slots, with those in `slots` set.
Bound bound_from(std::span<const Slot> slots, std::size_t size);

inline bool is_bound(const Bound& bound, Slot slot) {
  return lang::index_of(slot) < bound.size() && bound[lang::index_of(slot)];
}

inline bool has_slot(std::span<const Slot> slots, Slot slot) { return std::ranges::find(slots, slot) != slots.end(); }

inline bool all_among(std::span<const Slot> slots, std::span<const Slot> known) {
  return std::ranges::all_of(slots, [&](Slot slot) { return has_slot(known, slot); });
}

inline bool any_among(std::span<const Slot> slots, std::span<const Slot> others) {
  return std::ranges::any_of(slots, [&](Slot slot) { return has_slot(others, slot); });
}

/// Appends those of `more` that `slots` lacks.
inline void add_slots(std::vector<Slot>& slots, std::span<const Slot> more) {
  for (const Slot slot : more) {
    if (!has_slot(slots, slot)) slots.push_back(slot);
  }
}

}  // namespace jertl::engine
