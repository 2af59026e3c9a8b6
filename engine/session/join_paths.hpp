// Chooses the indexes that a store keeps, so that a small change reads little of it.
#pragma once

#include "engine/session/network.hpp"

namespace jertl::engine {

/// Sets Kind::join_paths of every table.
void choose_join_paths(Network& network);

}  // namespace jertl::engine
