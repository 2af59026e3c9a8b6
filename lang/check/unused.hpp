// Warnings about variables that are bound and never used, which are most often typos.
#pragma once

#include "lang/check/resolver.hpp"

namespace jertl::lang {

void warn_of_unused_parameters(const Rule& rule, Report& report);
/// A variable that stands as a field's value and nowhere else, as in `{"tier": gold}`.
void warn_of_lone_variables(const Rule& rule, Environment& environment);
void warn_of_idle_assignments(const Test& test, Report& report);
/// The first `supplied` variables are those that a query's caller supplies.
void warn_of_unused_supplies(const Conditions& query, const Variables& variables, std::size_t supplied, Report& report);

}  // namespace jertl::lang
