// Draws kinds and rules for Graphviz.
#pragma once

#include "lang/syntax/module.hpp"

namespace jertl::lang {

/// In the DOT language. An arrow leads from a kind to each rule that reads it, and from a rule to what it concludes.
std::string draw_graph(const Module& module);

}  // namespace jertl::lang
