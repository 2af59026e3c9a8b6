// Checks tuples against the pattern that their kind declares.
#pragma once

#include "engine/memory/schema.hpp"

namespace jertl::engine {

bool all_match_declaration(Runtime& runtime, const store::Domain& domain, Relation& relation, store::Tuples& tuples);

}  // namespace jertl::engine
