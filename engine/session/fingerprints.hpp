// Sums up each part of a set of rules, so that a change of rules can tell which parts it has touched.
#pragma once

#include "engine/session/network.hpp"
#include "engine/session/rule_book.hpp"

namespace jertl::engine {

/// All the entries that the rule book holds for these rules.
RuleBook::Entries fingerprints_of(Network& network);

}  // namespace jertl::engine
