// Finds a table's columns in a sheet.
#pragma once

#include <optional>
#include <vector>

#include "lang/check/report.hpp"
#include "lang/syntax/sheet.hpp"

namespace jertl::lang {

/// A column as the table's head names it.
struct Heading {
  std::string name;
  Span span;
};

/// A table's rows, each with one cell for each heading.
struct TableCells {
  std::vector<std::vector<Cell>> rows;
  std::vector<Span> spans;  // by row
  char separator = '|';
};

/// The header is the early row that has the most of the headings, under whichever separator gives it the most. What
/// stands above it is a title. The cells point into `file` and `grid`. Nothing, after an error.
std::optional<TableCells> cells_of_sheet(const SourceFile& file, std::uint32_t number,
                                         const std::vector<Heading>& headings, const SheetReader& reader, Grid& grid,
                                         Report& report);

}  // namespace jertl::lang
