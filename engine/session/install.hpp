// Moves a memory from the rules in its book to those of a program, redoing only what depends on the differences.
#pragma once

#include <cstdint>

#include "engine/session/rule_book.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

enum class Installed : std::uint8_t {
  nothing,
  rules,
  /// Facts that actions have fired for may be worked out otherwise than they were. Run to quiescence before any other
  /// change, so that a corrected fact can be told from a new one.
  corrections,
};

/// The first part of a step; RuleProgram::quiesce() does the rest. Throws InputError for a given fact that a new
/// declaration refuses.
Installed install_rules(RuleProgram& program, RuleBook& book);

}  // namespace jertl::engine
