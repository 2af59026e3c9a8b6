// The cells of a decision table as they are written, and what the compiler needs to get them from a sheet.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

struct Cell {
  std::string_view text;
  Span span;  // longer than the text where the file escapes some of it

  /// Where a part of `text` stands in the file.
  Span span_of(std::string_view part) const;
};

struct Grid {
  std::vector<std::vector<Cell>> rows;  // none is empty
  std::deque<std::string> unescaped;    // the texts that are no piece of the file
  std::optional<Diagnostic> problem;    // what ended the reading early
};

/// A sheet comes through Settings::import as separated values, whatever its format.
struct SheetReader {
  /// Up to `most_rows` of the file, which has that number in its module and must outlive them.
  Grid (*split)(const SourceFile& file, std::uint32_t number, char separator, std::size_t most_rows);
  /// A number as the cells of facts spell it, with that decimal mark.
  std::optional<Literal> (*number)(std::string_view text, char mark);
};

/// Whether the path is that of a .csv or .tsv file.
bool is_text_sheet(std::string_view path);
/// The part of the path that names an .xlsx file, without any `#SHEET` after it. Empty for other paths.
std::string_view workbook_in(std::string_view path);

}  // namespace jertl::lang
