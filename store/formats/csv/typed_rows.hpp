// Makes an object of each row of a table, whichever sort of file the rows come from.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/base/function_ref.hpp"
#include "store/formats/csv/table_reader.hpp"

namespace jertl::store {

/// A row that is not empty.
struct TableRow {
  std::span<const std::string_view> cells;  // without the empty ones at the end
  std::size_t width;                        // with them
  std::size_t line;
  /// In a workbook, which cells it holds as numbers. These mean one thing, whatever the decimal mark.
  const std::vector<bool>* numbers = nullptr;

  bool is_number(std::size_t at) const { return numbers != nullptr && (*numbers)[at]; }
};

struct TableRows {
  const std::string& file;
  char separator;
  /// Visits the rows from the header on, or from the first row of data if there is no header. It is called twice.
  FunctionRef<void(FunctionRef<void(const TableRow&)>)> for_each;
  /// The number of each column in its file, from 1, if some are left out.
  std::span<const std::uint32_t> column_numbers;
};

/// Passes each row to `keep`, and adds to `warnings`, which it sorts by line. Throws InputFault.
void convert_rows(const TableRows& rows, const TableSettings& settings, Pool& pool, Budget& budget, const KeepRow& keep,
                  std::vector<TableWarning>& warnings);

}  // namespace jertl::store
