// What a table's header says: the names of the columns, and whether it is a header at all.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::store {

struct ColumnName {
  std::string name;
  bool is_missing = false;
  /// For a warning, if the name is not the one that is written.
  std::string remark;
};

/// Distinct names: `column_N` for one that is missing, and `NAME_2` for a second `NAME`. `numbers` are the N of each
/// column, or empty.
std::vector<ColumnName> name_columns(std::span<const std::string> header, std::span<const std::uint32_t> numbers);

/// A number, a date or an address in `header`, if all its cells are of the same sorts as those of `first_row` below
/// them; else null. Years and numbered questions are names.
const std::string* data_in_header(std::span<const std::string> header, std::span<const std::string_view> first_row);

}  // namespace jertl::store
