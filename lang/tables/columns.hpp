// Looks at whole columns, for the cell that is unlike the others.
#pragma once

#include "lang/check/report.hpp"
#include "lang/syntax/table.hpp"

namespace jertl::lang {

/// Sets the input's sort. Where its cells test both numbers and text, the odd ones are errors.
void settle_input(Table& table, std::size_t input, Report& report);
/// Warns of text that looks like an amount among numbers. A sheet's numbers become floats if one is, as its facts do.
void settle_output(Table& table, std::size_t output, Report& report);

}  // namespace jertl::lang
