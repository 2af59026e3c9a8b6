// Reads a CSV or TSV file as one object for each row.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "store/formats/text/text_input.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

/// What the caller settles; the rest is taken from the file. The first five are those of jertl::TableOptions.
struct TableSettings {
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<std::size_t> header_line;
  std::vector<std::string> nulls;
  std::vector<std::string> text_columns;
  /// The separator that the file's extension suggests.
  char usual_separator = ',';
};

/// Something in a table that could have been meant otherwise.
struct TableWarning {
  std::size_t line;
  std::string message;
  std::string hint;
};

/// Passes each row to `keep`, with its line. Throws InputFault.
std::vector<TableWarning> read_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                     const std::function<void(Value, std::size_t line)>& keep);

/// A cell or a header for a message: quoted, escaped and clipped.
std::string quote_cell(std::string_view text);

}  // namespace jertl::store
