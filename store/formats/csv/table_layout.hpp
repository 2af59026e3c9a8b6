// Works out a table's separator and where its header stands.
#pragma once

#include <cstddef>
#include <span>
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

constexpr std::size_t kSampledRows = 50;

/// What tells a title from a header, for one of a table's first rows that are not empty.
struct SampledRow {
  std::string_view from_here;
  std::size_t line;
  std::size_t width;  // as written
  std::size_t used;   // up to its last cell that is not empty
  std::size_t numbers;
  bool follows_gap;
};

std::size_t count_numbers(std::span<const std::string_view> cells);
/// The header among `rows`, of which there is at least one. A doubt adds to `warnings`.
const SampledRow& skip_title(const std::vector<SampledRow>& rows, std::vector<TableWarning>& warnings);

/// A title that is skipped on a guess adds to `warnings`.
TableLayout find_layout(std::string_view text, const std::string& name, const TableSettings& settings,
                        std::vector<TableWarning>& warnings);

}  // namespace jertl::store
