// Works out the constants of a module while it is compiled.
#pragma once

#include "jertl/rules.hpp"
#include "lang/syntax/settings.hpp"

namespace jertl::engine {

/// What lang::Settings::evaluate asks for. Warnings, errors and passed limits come back as diagnostics.
lang::Evaluated evaluate_constant(const lang::Constant& constant, const lang::Module& module,
                                  const RulesOptions& options);

}  // namespace jertl::engine
