// Finds the rows of a table that overlap or are hidden, and the holes between its ranges.
#pragma once

#include "lang/check/report.hpp"
#include "lang/syntax/table.hpp"

namespace jertl::lang {

/// The table's cells must be free of errors.
void review_table(const Table& table, std::string_view name, const std::vector<SourceFile>& files, Report& report);

}  // namespace jertl::lang
