// Chooses the indexes that a store keeps, so that a small change reads little of it.
#pragma once

#include "engine/session/rule_program.hpp"

namespace jertl::engine {

/// Sets Kind::join_paths of every table.
void choose_join_paths(RuleProgram& program);

}  // namespace jertl::engine
