// The strongly connected components of a directed graph.
#pragma once

#include <cstddef>
#include <vector>

namespace jertl::lang {

/// For each node, the nodes that it points to.
using Successors = std::vector<std::vector<std::size_t>>;

/// Each component comes after all that it points to, and lists its nodes in ascending order. Takes linear time.
std::vector<std::vector<std::size_t>> strong_components(const Successors& graph);

}  // namespace jertl::lang
