// Tells how each rule would be run on the present facts.
#pragma once

#include "engine/session/network.hpp"

namespace jertl::engine {

std::string plan_text(Network& network);

}  // namespace jertl::engine
