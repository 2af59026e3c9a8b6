// Prints what keeps conditions from holding.
#pragma once

#include "jertl/explanation.hpp"
#include "jertl/options.hpp"
#include "tools/console/channel.hpp"

namespace jertl::cli {

/// The condition on one line, and all else indented under it.
void print_obstacle(console::Channel& out, const Obstacle& obstacle, const Limits& limits, std::size_t indent = 0);
boost::json::object obstacle_json(const Obstacle& obstacle);

}  // namespace jertl::cli
