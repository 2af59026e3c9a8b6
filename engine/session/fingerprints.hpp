// Sums up each part of a set of rules, so that a change of rules can tell which parts it has touched.
#pragma once

#include "engine/session/rule_book.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

/// All the entries that the rule book holds for these rules.
RuleBook::Entries fingerprints_of(RuleProgram& program);

}  // namespace jertl::engine
