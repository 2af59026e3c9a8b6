// Moves a memory from the rules in its book to those of a program, redoing only what depends on the differences.
#pragma once

#include "engine/session/rule_book.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

/// The first part of a step; RuleProgram::quiesce() does the rest. Throws InputError for a given fact that a new
/// declaration refuses.
void install_rules(RuleProgram& program, RuleBook& book);

}  // namespace jertl::engine
