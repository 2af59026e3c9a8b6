// A condition, made ready to be run in any order.
//
// Guards are lifted out of patterns, so a fact goal is structure alone and cannot fail with an error. That is what
// lets the planner start from whichever fact changed.
#pragma once

#include "engine/join/normal/term.hpp"
#include "engine/memory/schema.hpp"

namespace jertl::engine {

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
  std::vector<Slot> binds;     // are bound after it has; an `exists` holds once for each combination of its own
  /// It may meet an error, so it runs only after every goal to its left.
  bool fallible = false;
  /// It cannot pass a limit, and has no `collect`.
  bool tame = true;
  /// A fact goal that is known to have a match, and that no other goal needs. It would rule out nothing.
  bool is_foregone = false;

  /// A test holds when all of these do. Any other goal only implies them.
  std::vector<Conjunct> conjuncts;

  std::vector<Term> terms;  // fact
  /// Of a fact goal: the later matches that only look inside its fact. Its terms may speak of what they bind.
  std::vector<Goal*> unfoldings;
  std::size_t scanned = 0;  // fact: the rows that it has tried in cross products
  FactRef current;          // fact: what it matches, while it is matching
};

class RunningTotals;

/// The conditions of one `collect`.
struct Collection {
  Scope scope;
  Slot focus{};
  std::vector<Slot> needs;  // all that it reads from around it
  /// By the total and the place of the element.
  std::map<std::pair<Total, Span>, std::shared_ptr<RunningTotals>> running_totals;
};

}  // namespace jertl::engine
