// Rows of one file that have the same key, of which only the last is kept.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/session/staging.hpp"

namespace jertl::engine {

/// The warning for the items of `file`, if two different ones give a kind the same key.
std::optional<Diagnostic> shared_key_warning(RuleProgram& program, std::span<const Staging::Item> items,
                                             const std::string& file);

}  // namespace jertl::engine
