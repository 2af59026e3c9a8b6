// Reads a sheet of a workbook as one object for each row: those that it would give if it were saved as CSV.
#pragma once

#include <vector>

#include "store/formats/csv/table_reader.hpp"

namespace jertl::store {

/// As read_table(). A row's line is its number in the sheet.
std::vector<TableWarning> read_sheet_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                           const KeepRow& keep);

}  // namespace jertl::store
