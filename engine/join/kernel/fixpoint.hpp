// The stages that take a workspace from its inputs and seeds to the least fixpoint of its chains.
#pragma once

#include "engine/join/kernel/workspace.hpp"

namespace jertl::kernel {

/// Applies each chain that reads nothing that grows.
void apply_base_chains(Workspace& workspace);

/// Takes each group of the one derived relation to its own fixpoint, if the program has a carried column and a
/// sample of groups shows that rounds would cost more. Returns whether it did.
bool close_by_groups(Workspace& workspace);

/// Semi-naive rounds, which serve any program.
void close_in_rounds(Workspace& workspace);

}  // namespace jertl::kernel
