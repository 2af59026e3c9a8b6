// Goals in the order in which they run, each compiled for what is bound by then.
#pragma once

#include <variant>

#include "engine/join/plan/context.hpp"
#include "store/tables/tuple_set.hpp"

namespace jertl::engine {

/// The value that a probe looks for.
struct Operand {
  Value constant;
  std::optional<Slot> slot;
  std::unique_ptr<Evaluator> expression;
  std::optional<Slot> focus;
  bool null_if_missing = false;

  /// none() when the probe cannot be trusted to find every match, and a scan must do.
  Value operator()(Frame frame) const {
    Value value = constant;
    if (slot) value = frame[lang::index_of(*slot)];
    if (expression) value = (*expression)(frame, focus ? frame[lang::index_of(*focus)] : Value::none());
    return null_if_missing && value.is_null() ? Value::none() : value;
  }
};

struct RangeProbe {
  Path path;
  std::optional<Operand> low, high;
};

/// How a fact goal reads the facts that are held as pairs.
struct PairAccess {
  enum class Fit : std::uint8_t { never, by_column, as_value };

  Fit fit = Fit::never;
  std::array<std::optional<Program>, 2> columns;
  std::array<std::optional<Operand>, 2> known;
};

struct FactStep {
  static constexpr std::size_t kMostKeys = 4;

  Goal* goal;
  bool pinned = false;  // it matches Goal::current alone
  std::optional<Program> key;
  std::optional<Slot> bound_key;  // where `key` is just a variable that has its value already
  std::optional<Program> pattern;

  /// The first of these that applies finds the candidates.
  std::optional<Operand> by_key;    // in a table with keys
  std::optional<Operand> by_value;  // in a table without
  std::unique_ptr<RangeProbe> range;
  FactTable::Index* index = nullptr;
  std::vector<Operand> keys;  // one for each path of the index

  std::unique_ptr<PairAccess> pairs;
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

struct GateStep {
  std::function<bool()> is_open;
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
};

struct ChoiceStep {
  const Goal* goal;
  std::vector<Plan> branches;
  std::vector<Slot> places;  // of all the branches; those of the others are null in each
};

struct Step {
  std::variant<FactStep, MatchStep, TestStep, AssignStep, HintStep, GateStep, DistinctStep, ExistenceStep, ChoiceStep>
      node;
};

}  // namespace jertl::engine
