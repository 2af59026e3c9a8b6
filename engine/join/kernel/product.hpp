// Works out one chain, from some pairs of one of its factors outwards.
#pragma once

#include <cstddef>

#include "engine/join/kernel/workspace.hpp"

namespace jertl::kernel {

/// The pairs that the chain's head lacks, and that follow when `start` stands for the factor at `position`.
Batch multiply_out(Workspace& workspace, const Chain& chain, std::size_t position, Batch& start);

}  // namespace jertl::kernel
