// Warnings for names in the rules that the data does not answer to.
#pragma once

#include "engine/session/rule_program.hpp"

namespace jertl::engine {

/// Warns, through the runtime, of each kind that the rules read and that nothing can fill.
void warn_of_unfilled_kinds(RuleProgram& program);

/// Warns of each key that the rules look for in `kind`, and that `record` has only in another case or with other
/// spaces.
void warn_of_near_headers(RuleProgram& program, const Kind& kind, Value record, const std::string& file);

}  // namespace jertl::engine
