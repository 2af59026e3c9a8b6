// Works out a table's separator and where its header stands.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "store/formats/csv/table_reader.hpp"

namespace jertl::store {

struct TableLayout {
  std::string_view text;  // from the header on
  std::size_t line = 1;   // of the header
  char separator = ',';
};

/// A title that is skipped on a guess adds to `warnings`.
TableLayout find_layout(std::string_view text, const std::string& name, const TableSettings& settings,
                        std::vector<TableWarning>& warnings);

}  // namespace jertl::store
