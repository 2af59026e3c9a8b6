// How facts are read from files and written out.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace jertl {

/// Settles what a CSV or TSV file leaves open.
struct TableOptions {};

/// A file of facts, told apart by its extension: JSON, JSON Lines, CSV or TSV. "-" is standard input.
struct FactFile {
  std::filesystem::path path;
  /// When empty, the records say their own kinds if they are envelopes or a bundle; else it is the file's stem.
  std::string kind;
  TableOptions table;
};

/// How many records a file held, for each kind.
using RecordCounts = std::map<std::string, std::size_t>;

enum class Format {
  jsonl,   ///< an envelope a line
  table,   ///< aligned columns, for people
  values,  ///< a bare value a line
  json,    ///< one object of arrays
  csv,     ///< one kind, for a spreadsheet
  count,   ///< one object of counts
};

}  // namespace jertl
