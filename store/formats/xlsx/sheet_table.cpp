// Lays a sheet's cells out as rows, without the columns that are empty throughout.
#include "store/formats/xlsx/sheet_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "store/base/faults.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/csv/table_layout.hpp"
#include "store/formats/csv/typed_rows.hpp"
#include "store/formats/xlsx/sheet.hpp"

namespace jertl::store {
namespace {

class SheetRows {
 public:
  explicit SheetRows(std::span<const SheetCell> cells) : cells_(cells) {
    for (const SheetCell& cell : cells) {
      places_.resize(std::max<std::size_t>(places_.size(), cell.place.column + 1));
      places_[cell.place.column] = 1;
    }
    for (std::uint32_t column = 0; column < places_.size(); ++column) {
      if (places_[column] == 0) continue;
      places_[column] = columns_.size();
      columns_.push_back(column);
    }
  }

  std::span<const std::uint32_t> columns() const { return columns_; }

  /// Visits the rows from `first_line` on, until `visit` gives false.
  void for_each(std::size_t first_line, FunctionRef<bool(const TableRow&)> visit) const {
    std::vector<std::string_view> texts;
    std::vector<bool> numbers(columns_.size());
    for (auto cell = cells_.begin(); cell != cells_.end(); texts.clear()) {
      const std::size_t line = cell->place.row;
      for (; cell != cells_.end() && cell->place.row == line; ++cell) {
        const std::string_view text = trim_cell(cell->text);
        if (text.empty()) continue;
        texts.resize(places_[cell->place.column]);
        numbers[texts.size()] = cell->is_number;
        texts.push_back(text);
      }
      if (line >= first_line && !texts.empty() && !visit({texts, columns_.size(), line, &numbers})) return;
    }
  }

 private:
  std::span<const SheetCell> cells_;
  std::vector<std::uint32_t> columns_;  // those that are used
  std::vector<std::size_t> places_;     // of each column among them
};

std::size_t first_line_of(const SheetRows& rows, const TableSettings& settings, std::vector<TableWarning>& warnings) {
  if (settings.header_line || !settings.columns.empty()) return settings.header_line.value_or(1);
  std::vector<SampledRow> sample;
  rows.for_each(1, [&](const TableRow& row) {
    const bool follows_gap = row.line != (sample.empty() ? 1 : sample.back().line + 1);
    sample.push_back({row.cells[0], row.line, row.width, row.cells.size(), count_numbers(row.cells), follows_gap});
    return sample.size() < kSampledRows;
  });
  return sample.empty() ? 1 : skip_title(sample, warnings).line;
}

void warn_of_lost_values(const Sheet& sheet, std::size_t first_line, std::vector<TableWarning>& warnings) {
  const auto formula = std::ranges::lower_bound(sheet.uncalculated, first_line, {}, &CellPlace::row);
  if (formula != sheet.uncalculated.end()) {
    warnings.push_back({formula->row,
                        fmt::format("the formula in {} has no saved value, and is read as null", formula->name()),
                        "open the workbook in a spreadsheet and save it again"});
  }
  const auto merged = std::ranges::find_if(sheet.merged, [&](const MergedCells& cells) {
    return cells.first.row > first_line && cells.last.row > cells.first.row;
  });
  if (merged != sheet.merged.end()) {
    warnings.push_back({merged->first.row,
                        fmt::format("the cells {}:{} are merged, so all but the first are read as null",
                                    merged->first.name(), merged->last.name()),
                        "unmerge them, and write the value in each row"});
  }
}

}  // namespace

std::vector<TableWarning> read_sheet_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                           const KeepRow& keep) try {
  const Sheet sheet = read_sheet(read_bytes(input, budget), input.name(), settings.sheet, budget);
  const SheetRows rows(sheet.cells);
  if (settings.header_line && (sheet.cells.empty() || sheet.cells.back().place.row < *settings.header_line))
    throw InputFault("the sheet ends before the row that --header-line names", input.name());
  std::vector<TableWarning> warnings;
  const std::size_t first_line = first_line_of(rows, settings, warnings);
  warn_of_lost_values(sheet, first_line, warnings);
  const auto for_each = [&](FunctionRef<void(const TableRow&)> visit) {
    rows.for_each(first_line, [&](const TableRow& row) {
      visit(row);
      return true;
    });
  };
  convert_rows({input.name(), ',', for_each, rows.columns()}, settings, pool, budget, keep, warnings);
  return warnings;
} catch (...) {
  blame_input(input.name());
}

}  // namespace jertl::store
