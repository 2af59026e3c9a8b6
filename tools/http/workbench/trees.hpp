// Proofs and obstacles in the one form that the page draws.
#pragma once

#include <boost/json/object.hpp>

#include "jertl/explanation.hpp"

namespace jertl::http {

// A forest is {"roots": [N...], "nodes": [NODE...]}, where each N is a place among the nodes, and several may lead to
// one node. A node has a "type", a "text" and "children", and may have a "kind", a "note", a "rule" and a "location".
// The call of a decision table has the "table" and its deciding "rows".
// Values are text, because JavaScript would round large integers and take 4.0 for 4.

/// A very large proof is cut short: a fact whose premises are left out is marked "cut".
boost::json::object proof_forest(const Proof& proof);
boost::json::object obstacle_forest(const Obstacle& obstacle);

}  // namespace jertl::http
