// Checks that a store's derived facts are those that its rules derive afresh from its given ones.
#pragma once

#include <filesystem>

#include "jertl/options.hpp"
#include "jertl/rules.hpp"

namespace jertl::engine {

/// Throws StoreError, which names a fact that differs.
void check_derivation(const std::filesystem::path& store, const Options& options, const RulesOptions& rules_options);

}  // namespace jertl::engine
