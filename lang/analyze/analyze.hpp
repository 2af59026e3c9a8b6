// The checks that need all the rules at once.
#pragma once

#include <set>

#include "lang/check/report.hpp"
#include "lang/syntax/module.hpp"

namespace jertl::lang {

/// Fills in `calls` and each rule's `acts`. The rulesets in `unreadable` have rules that did not parse.
void analyze_calls(Module& module, const std::set<std::string>& unreadable, Report& report);

/// Fills in `strata`, and refuses the recursion that has no meaning. It needs `acts`.
void analyze_strata(Module& module, Report& report);

}  // namespace jertl::lang
