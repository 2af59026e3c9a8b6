// What all the sessions of one module share of a decision table.
#pragma once

#include <vector>

#include "engine/eval/discrimination/discrimination.hpp"
#include "lang/syntax/table.hpp"

namespace jertl::engine {

struct TableIndex {
  /// Made at the first call, on any thread.
  static const TableIndex& of(const lang::Table& table);

  Discrimination rows;        // of the cells without guards
  std::vector<bool> guarded;  // by row
  bool has_formulas = false;  // so that the compiler could not rule out every overlap
};

/// What the cell's values and ranges pass, whether or not it is negated.
ValueSet values_named_by(const lang::Table::Test& test);

}  // namespace jertl::engine
