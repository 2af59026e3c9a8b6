// Turns what a transaction did to a table of pairs into sorted batches of parts.
#pragma once

#include "engine/persist/sharing.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

/// All the groups of each column, for two new collections.
std::array<disk::RecordBatch, 2> write_pairs(const Pool& pool, const store::PairTable& table, const Sharing& sharing);

/// The parts of one column's stored groups that differ now, for a table that was not empty at the last commit.
disk::RecordBatch rewrite_parts(Pool& pool, const store::PairTable& table, int column, disk::Snapshot& snapshot,
                                const disk::StoredTable& stored, const store::Budget& budget);

}  // namespace jertl::engine
