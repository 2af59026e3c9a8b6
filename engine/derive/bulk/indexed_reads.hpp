// Tells the conditions that are plain joins on columns from those that need the indexes of rows.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

/// Whether it reads a handful of given facts, such as settings, which cost little however they are joined.
bool reads_few_facts(const Goal& goal);

/// Whether the goal's facts are to be searched by a range, an expression or the like, which no grouping of tuples can.
bool is_searched(const Production& production, const Goal& goal);

/// Whether some rule reads the relation in a way that only rows serve.
bool is_needed_in_rows(const Stratum& owner, const Relation& relation);

}  // namespace jertl::engine
