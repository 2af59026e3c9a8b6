// Reads a CSV or TSV file as one object for each row.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/formats/text/text_input.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

/// The one type, apart from null, in which a kind holds each field that has only one.
using FieldTypes = std::map<std::string, Type, std::less<>>;

/// What the caller settles; the rest is taken from the file. Most of it is jertl::TableOptions.
struct TableSettings {
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<std::size_t> header_line;
  std::vector<std::string> nulls;
  std::vector<std::string> text_columns;
  /// The separator that the file's extension suggests.
  char usual_separator = ',';
  std::vector<std::string> columns;
  std::string sheet;
  /// A column takes its type from here if no cell loses by it.
  FieldTypes held;
};

/// Something in a table that could have been meant otherwise.
struct TableWarning {
  std::size_t line;
  std::string message;
  std::string hint;
};

using KeepRow = std::function<void(Value row, std::size_t line)>;

/// Passes each row to `keep`, with its line. Throws InputFault.
std::vector<TableWarning> read_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                     const KeepRow& keep);

/// A cell or a header for a message: quoted, escaped and clipped.
std::string quote_cell(std::string_view text);

}  // namespace jertl::store
