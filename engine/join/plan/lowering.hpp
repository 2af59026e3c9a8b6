// Turns written conditions into goals.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Fills the scope, the collections, the places and the slots bound at the end.
void lower(const Body::Written& written, Schema& schema, Body& body);

}  // namespace jertl::engine
