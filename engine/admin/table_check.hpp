// Checks that what a store holds twice agrees: rows with their indexes, and tuples by each of their columns.
#pragma once

#include "store/base/budget.hpp"
#include "store/disk/snapshot.hpp"

namespace jertl::engine {

/// Throws StoreFault for the first table that is at odds with itself. Takes little memory.
void check_tables(store::disk::Snapshot& snapshot, store::Budget& budget);

}  // namespace jertl::engine
