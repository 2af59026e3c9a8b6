// Reads a conjunct as comparisons of a column with an operand.
#pragma once

#include "engine/join/normal/term.hpp"

namespace jertl::engine {

using IsColumn = store::FunctionRef<bool(const Formula&)>;

/// Terms that have a `column` and an `expression`, but no place in a fact and no needs yet. Each follows from the
/// conjunct. Where they all have one column, the conjunct follows from them.
std::vector<Term> comparisons_in(const Formula& conjunct, IsColumn is_column);

}  // namespace jertl::engine
