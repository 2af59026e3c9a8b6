// Goals in the order in which they run, each compiled for what is bound by then.
#pragma once

#include <variant>

#include "engine/join/plan/lookup.hpp"
#include "engine/join/plan/tuple_access.hpp"
#include "store/tables/tuple_set.hpp"

namespace jertl::engine {

struct FactStep {
  static constexpr std::size_t kMostKeys = 4;

  /// Whether only its lookup joins it to the match so far.
  bool relies_on_lookup() const { return lookup && lookup->joins() && !keys_join; }
  /// What finds its one row, if its table is such that something does.
  const Operand* identity() const {
    const Kind& kind = goal->relation->kind;
    const std::optional<Operand>& operand = kind.rows.keyed() ? by_key : by_value;
    return operand && !kind.rekeyed ? &*operand : nullptr;
  }

  Goal* goal;
  bool pinned = false;  // it matches Goal::current alone
  std::optional<Program> key;
  std::optional<Slot> bound_key;  // where `key` is just a variable that has its value already
  std::optional<Program> pattern;
  std::vector<Slot> compared;  // those of the goal's slots that have their values already

  /// The first of these that applies finds the candidates.
  std::optional<Operand> by_key;    // in a table with keys
  std::optional<Operand> by_value;  // in a table without
  std::unique_ptr<Lookup> lookup;   // where it pays
  FactTable::Index* index = nullptr;
  std::vector<Operand> keys;  // one for each path of the index
  bool keys_join = false;     // they are not all constants
  bool is_repeated = false;   // it runs for each of many partial matches

  std::unique_ptr<TupleAccess> tuples;
};

struct MatchStep {
  const Goal* goal;
  Program pattern;
};

struct TestStep {
  const Goal* goal;
  Evaluator test;
  /// It runs ahead of its turn to cut the search short, and lets an error pass for the test in its turn to meet.
  bool early = false;
};

struct AssignStep {
  const Goal* goal;
  Evaluator value;
  bool compares = false;  // the target is already bound
};

/// Passes the matches whose premise holds a seed's value.
struct HintStep {
  const NestedRead::Hint* hint;
};

/// Passes each combination of the slots that still matter once. It gives up where few are repeated.
struct DistinctStep {
  std::vector<Slot> slots;
  store::TupleSet seen;
  std::uint64_t pass = 0;
  std::size_t repeats = 0;
  bool worthwhile = true;
};

struct Step;
using Plan = std::vector<Step>;

struct ExistenceStep {
  const Goal* goal;
  Plan inner;
  /// Those of the goal's own slots that are not bound yet. It holds once for each combination of them.
  std::vector<Slot> binds;
};

struct ChoiceStep {
  const Goal* goal;
  std::vector<Plan> branches;
  std::vector<Slot> places;  // of all the branches; those of the others are null in each
};

struct Step {
  std::variant<FactStep, MatchStep, TestStep, AssignStep, HintStep, DistinctStep, ExistenceStep, ChoiceStep> node;
};

}  // namespace jertl::engine
