// Moves a memory from the rules in its book to those of a network, redoing only what depends on the differences.
#pragma once

#include "engine/session/network.hpp"
#include "engine/session/rule_book.hpp"

namespace jertl::engine {

/// The first part of a step; Network::quiesce() does the rest. Throws InputError for a given fact that a new
/// declaration refuses.
void install_rules(Network& network, RuleBook& book);

}  // namespace jertl::engine
