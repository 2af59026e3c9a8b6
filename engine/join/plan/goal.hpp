// A condition, made ready to be run in any order.
//
// Guards are lifted out of patterns, so a fact goal is structure alone and cannot fail with an error. That is what
// lets the planner start from whichever fact changed.
#pragma once

#include "engine/memory/schema.hpp"

namespace jertl::engine {

/// Something that the value at one path of a matching fact must be. An index can serve it once `needs` are bound.
struct Term {
  enum class Test : std::uint8_t { same, equal, at_least, at_most };

  Path path;
  Test test = Test::same;
  /// What it is compared with: one of these three.
  Value constant;
  std::optional<Slot> slot;
  const lang::Expression* expression = nullptr;

  std::optional<Slot> focus;  // of the expression
  std::vector<Slot> needs;
  bool null_if_missing = false;  // it came from `x.name`, so a fact without that key equals null
};

struct Goal;
using Scope = std::vector<Goal>;

struct Goal {
  enum class Form : std::uint8_t { fact, match, test, assign, exists, absent, choice };

  Form form = Form::test;
  Span span;  // of the condition that it came from

  Relation* relation = nullptr;    // fact; null for `k@`, which reads every kind
  lang::PatternPtr key;            // fact
  lang::PatternPtr pattern;        // fact, match
  Slot target{};                   // match, assign
  lang::ExpressionPtr expression;  // test, assign
  std::vector<Scope> inner;        // exists and absent have one; a choice has its branches

  std::optional<Slot> focus;   // holds the `@` of the expression
  std::optional<Slot> places;  // takes the indexes at which the pattern's splats ended
  std::vector<Slot> needs;     // must be bound before it runs
  std::vector<Slot> binds;     // are bound after it has
  /// It may meet an error, so it runs only after every goal to its left.
  bool fallible = false;

  std::vector<Term> terms;  // fact
  FactRef current;          // fact: what it matches, while it is matching
};

class RunningTotals;

/// The conditions of one `collect`.
struct Collection {
  Scope scope;
  Slot focus{};
  std::vector<Slot> needs;  // all that it reads from around it
  std::shared_ptr<RunningTotals> running_totals;
};

}  // namespace jertl::engine
