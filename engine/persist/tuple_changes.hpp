// Turns what a transaction did to a table of tuples into sorted batches of parts.
#pragma once

#include "engine/persist/groups.hpp"
#include "engine/persist/sharing.hpp"

namespace jertl::engine {

/// The columns by which a table is to be stored: the first, both of two, and those that `paths` lead to.
store::Columns columns_to_store(const TupleFacts& facts, std::span<const Path> paths);

/// Passes on all the groups of each of `columns`, for a new collection.
void write_tuples(const Pool& pool, store::TupleTable& table, const disk::StoredTable& stored, store::Columns columns,
                  const Sharing& sharing, store::FunctionRef<void(unsigned column, disk::RecordBatch)> take);

/// The parts of one column's stored groups that differ now, for a table that was not empty at the last commit.
disk::RecordBatch rewrite_parts(Pool& pool, store::TupleTable& table, unsigned column, disk::Snapshot& snapshot,
                                const disk::StoredTable& stored, const store::Budget& budget);

}  // namespace jertl::engine
