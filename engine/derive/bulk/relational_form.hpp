// A production's conditions as a join of relations, and tests on its variables.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

struct RelationalForm {
  /// A condition that reads facts. It reads tuples as they are, or else is a view: its goals turn each fact into tuples
  /// once, before the join.
  struct Premise {
    Relation* relation = nullptr;
    std::vector<const lang::Pattern*> columns;  // where it reads tuples: a variable, a literal or null for each
    std::vector<Goal*> goals;                   // of a view
    std::vector<Slot> binds;
    bool negated = false;

    bool is_view() const { return !goals.empty(); }
  };
  struct Check {
    const Goal* goal;      // a test or an assignment
    std::size_t premises;  // how many are written before it
  };

  /// Nothing unless all its joins are on equal values, and all that it reads of its own stratum is columns.
  static std::optional<RelationalForm> of(Production& production, const Stratum& stratum);

  std::vector<Premise> premises;
  std::vector<Check> checks;
};

}  // namespace jertl::engine
