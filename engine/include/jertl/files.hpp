// How facts are read from files and written out.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace jertl {

/// Settles what a CSV or TSV file or a workbook leaves open. Messages name these by the command's flags: --separator,
/// --decimal,
/// --header-line, --null, --text, --columns and --sheet.
struct TableOptions {
  /// The character between cells. Unset, it is the one of `,` `;` and tab that the file names or uses.
  std::optional<char> separator;
  /// The decimal mark, `.` or `,`; the other one then groups thousands. Unset, `1,234` stays text, with a warning.
  std::optional<char> decimal;
  /// The line of the header, from 1. Unset, it is the first row that is not a title.
  std::optional<std::size_t> header_line;
  /// Cells that mean null, such as `N/A`, besides the empty one.
  std::vector<std::string> nulls;
  /// Columns that stay text, whatever their cells look like.
  std::vector<std::string> text_columns;
  /// The names of the columns of a file without a header. With `header_line`, they replace those on that line.
  std::vector<std::string> columns = {};
  /// The sheet of a workbook. Empty, it is the first that is not hidden.
  std::string sheet = {};
};

/// A file of facts, told apart by its extension: JSON, JSON Lines, CSV, TSV or .xlsx, each perhaps with .gz after
/// it. "-" is standard input.
struct FactFile {
  std::filesystem::path path;
  /// When empty, the records say their own kinds if they are envelopes or a bundle; else it is the file's stem.
  std::string kind;
  TableOptions table;
  /// When set, this is read in place of the file, which need not exist.
  std::optional<std::string> text = {};
  /// For JSON: the path at which the records stand, such as `.data[]`. Empty, they are the file's own values.
  std::string at = {};
};

/// How many records a file held, for each kind.
using RecordCounts = std::map<std::string, std::size_t>;

enum class Format {
  jsonl,   ///< an envelope a line
  table,   ///< aligned columns, for people. They fit the stream's width(), if that is set
  values,  ///< a bare value a line
  json,    ///< one object of arrays
  csv,     ///< one kind, for a spreadsheet
  count,   ///< one object of counts
};

}  // namespace jertl
