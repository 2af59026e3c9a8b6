// Reads one sheet of an .xlsx workbook as cells of text, each with its place.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "store/base/budget.hpp"

namespace jertl::store {

/// Rows and columns count from 1.
struct CellPlace {
  std::uint32_t row = 0;
  std::uint32_t column = 0;

  /// As a spreadsheet writes it, such as `C7`.
  std::string name() const;
  friend bool operator==(CellPlace, CellPlace) = default;
};

struct SheetCell {
  /// Valid UTF-8, never empty, with "\n" for line endings. A formula gives its saved value; a boolean is `true` or
  /// `false`; a date or time is ISO 8601; an error is its code, such as `#N/A`.
  std::string_view text;
  CellPlace place;
  /// The workbook holds it as a number, and `text` is JSON's spelling: an integer if it is whole.
  bool is_number = false;
};

/// Cells that are shown as one. Only `first` has content.
struct MergedCells {
  CellPlace first, last;
};

/// It can be moved but not copied, because its cells point into it.
struct Sheet {
  Sheet() = default;
  Sheet(Sheet&&) = default;
  Sheet& operator=(Sheet&&) = default;

  std::string name;
  /// Those that are not empty, row by row, from left to right.
  std::vector<SheetCell> cells;
  std::vector<MergedCells> merged;
  /// Formulas that have no saved value, as programs other than spreadsheets write them. They are not among `cells`.
  std::vector<CellPlace> uncalculated;

  /// A copy of `text` that lives as long as the sheet.
  std::string_view keep(std::string_view text);

 private:
  std::deque<std::string> blocks_;
};

/// The sheet `name` of the workbook in `bytes`; for no name, the first that is not hidden. Throws InputFault, which
/// names `file`, for a workbook that is damaged, does not fit the budget or has no such sheet.
Sheet read_sheet(std::string_view bytes, const std::string& file, std::string_view name, const Budget& budget);

}  // namespace jertl::store
