// Sums up each part of a set of rules, and all that it rests on, so that a change can tell which parts it has touched.
#pragma once

#include "engine/session/rule_book.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

/// Whether `book` has these rules, with this engine and these host functions. Far cheaper than fingerprints_of().
bool is_up_to_date(const RuleBook& book, const RuleProgram& program);

/// All the entries that the rule book holds for these rules.
RuleBook::Entries fingerprints_of(RuleProgram& program);

}  // namespace jertl::engine
