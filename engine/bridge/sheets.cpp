#include "engine/bridge/sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/text/text_input.hpp"
#include "store/formats/text/utf8.hpp"
#include "store/formats/xlsx/sheet.hpp"

namespace jertl::engine {
namespace {

/// Stands for a line break inside a workbook's cell, so that a row stays one line.
constexpr std::string_view kCellBreak = "\u2424";
constexpr std::size_t kLargestSheet = std::size_t{256} << 20;

void append_cell(std::string& line, std::string_view text) {
  const bool needs_quotes = text.find_first_of(",\"") != std::string_view::npos;
  if (needs_quotes) line += '"';
  for (const char letter : text) {
    if (letter == '"') line += '"';
    line += letter == '\n' ? kCellBreak : std::string_view(&letter, 1);
  }
  if (needs_quotes) line += '"';
}

using SheetRows = std::map<std::uint32_t, std::map<std::uint32_t, std::string_view>>;

/// An empty input cell passes anything, which is not what a merged one means.
void spread_merged_cells(const store::Sheet& sheet, SheetRows& rows, const std::function<void(std::size_t)>& take) {
  for (const auto& [first, last] : sheet.merged) {
    const auto top = rows.find(first.row);
    if (top == rows.end() || !top->second.contains(first.column)) continue;
    const std::string_view text = top->second.at(first.column);
    for (auto row = top; row != rows.end() && row->first <= last.row; ++row) {
      // A text that is alone in its row is a title or a note, however far it reaches.
      const std::uint32_t reach = row->second.size() == 1 && first.row == last.row ? first.column : last.column;
      for (std::uint32_t column = first.column; column <= reach; ++column) {
        take(text.size() + sizeof(SheetRows::value_type));
        row->second[column] = text;
      }
    }
  }
}

std::string with_line_breaks(std::string_view text) {
  std::string plain(text);
  for (std::size_t at = 0; (at = plain.find(kCellBreak, at)) != std::string::npos;)
    plain.replace(at, kCellBreak.size(), "\n");
  return plain;
}

/// A cell that had doubled quotes is a copy. It stands after the first quote that follows the separator before it.
std::vector<lang::Cell> place_cells(const store::RowReader& row, const lang::SourceFile& file, std::uint32_t number,
                                    char separator, lang::Grid& grid) {
  const std::string_view text = file.text;
  std::vector<lang::Cell> cells;
  std::size_t start = text.size() - row.from_row().size();
  for (std::string_view cell : row.cells()) {
    const bool is_piece =
        std::greater_equal()(cell.data(), text.data()) && std::less_equal()(cell.data(), text.data() + text.size());
    const std::size_t begin =
        is_piece ? static_cast<std::size_t>(cell.data() - text.data()) : text.find('"', start) + 1;
    const std::size_t end =
        begin + cell.size() + (is_piece ? 0 : static_cast<std::size_t>(std::ranges::count(cell, '"')));
    if (cell.find(kCellBreak) != std::string_view::npos && !lang::workbook_in(file.name).empty()) {
      cell = grid.unescaped.emplace_back(with_line_breaks(cell));
    } else if (!is_piece) {
      cell = grid.unescaped.emplace_back(cell);
    }
    cells.push_back({cell, {number, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}});
    start = text.find(separator, end) + 1;
  }
  const lang::Span past{number, cells.back().span.end, cells.back().span.end};
  cells.resize(row.width(), {"", past});
  return cells;
}

lang::Grid split_sheet(const lang::SourceFile& file, std::uint32_t number, char separator, std::size_t most_rows) {
  lang::Grid grid;
  try {
    store::RowReader row(file.text, separator, file.name, 1);
    while (grid.rows.size() < most_rows && row.next())
      grid.rows.push_back(place_cells(row, file, number, separator, grid));
  } catch (const store::InputFault& fault) {
    std::uint32_t at = file.lines.at(fault.line - 1);
    for (std::size_t column = 1; column < fault.column && at < file.text.size();) {
      column += store::is_utf8_continuation(file.text[++at]) ? 0 : 1;
    }
    grid.problem = {lang::Severity::error, {number, at, at + 1}, fault.what(), {"in a sheet, text needs no quotes"}};
  }
  return grid;
}

std::optional<lang::Literal> read_sheet_number(std::string_view text, char mark) {
  const std::optional<store::CellNumber> number = store::read_cell_number(text, mark);
  if (!number) return std::nullopt;
  if (number->is_float) return lang::Literal{number->floating};
  if (number->integer > std::numeric_limits<std::int64_t>::max())
    return lang::Literal{static_cast<std::uint64_t>(number->integer)};
  return lang::Literal{static_cast<std::int64_t>(number->integer)};
}

}  // namespace

std::string read_text_sheet(const std::filesystem::path& file) {
  std::string text = store::read_text(file.string(), store::NotUtf8::windows_1252);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  return text;
}

std::string read_workbook_sheet(const std::filesystem::path& file, std::string_view sheet) {
  const store::Budget budget;
  store::TextInput input(file.string());
  const store::Sheet read = store::read_sheet(store::read_bytes(input, budget), input.name(), sheet, budget);
  if (!read.uncalculated.empty()) {
    throw store::InputFault(fmt::format("the formula in {} has no saved value; open the workbook and save it again",
                                        read.uncalculated.front().name()),
                            input.name());
  }
  std::size_t taken = 0;
  const auto take = [&](std::size_t bytes) {
    taken += bytes;
    if (taken > kLargestSheet) throw store::InputFault("the sheet is too large for a table", input.name());
  };
  SheetRows rows;
  for (const store::SheetCell& cell : read.cells) rows[cell.place.row][cell.place.column] = cell.text;
  spread_merged_cells(read, rows, take);
  std::string text;
  std::uint32_t line = 1;
  for (const auto& [row, cells] : rows) {
    text.append(row - std::exchange(line, row), '\n');
    std::uint32_t place = 1;
    for (const auto& [column, cell] : cells) {
      take(column - place + cell.size());
      text.append(column - std::exchange(place, column), ',');
      append_cell(text, cell);
    }
  }
  return text + '\n';
}

const lang::SheetReader& sheet_reader() {
  static constexpr lang::SheetReader kReader{split_sheet, read_sheet_number};
  return kReader;
}

}  // namespace jertl::engine
