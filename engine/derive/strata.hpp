// Turns a module's deriving rules into strata, and decides how each is kept true.
#pragma once

#include "engine/derive/stratum.hpp"
#include "engine/join/delta/router.hpp"

namespace jertl::engine {

/// Fills `strata` in the order of the module's, and tells `router` what they read. Throws RunFault for a rule with
/// too many ways.
void build_strata(const lang::Module& module, Context& context, Schema& schema, Router& router,
                  std::deque<Stratum>& strata);

}  // namespace jertl::engine
