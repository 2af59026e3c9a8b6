// Writes a production as rules for the bulk join.
#pragma once

#include "engine/derive/bulk/relational_form.hpp"
#include "engine/derive/bulk/views.hpp"
#include "engine/join/bulk/rule.hpp"

namespace jertl::engine {

/// The tuples that stand for a relation while its readers run.
using TuplesOf = store::FunctionRef<store::Tuples&(Relation&)>;

/// One rule for each head. None if the production has too many variables.
std::vector<bulk::Rule> write_rules(Context& context, Production& production, const RelationalForm& form, Views& views,
                                    TuplesOf tuples_of);

}  // namespace jertl::engine
