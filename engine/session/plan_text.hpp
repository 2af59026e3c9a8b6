// Tells how each rule would be run on the present facts.
#pragma once

#include "engine/session/rule_program.hpp"

namespace jertl::engine {

std::string plan_text(RuleProgram& program);

}  // namespace jertl::engine
