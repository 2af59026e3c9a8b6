// Finds the columns that a table's constraints allow to hold nothing but JSON.
#pragma once

#include <string_view>

namespace jertl::sqlite {

/// Whether a CHECK in `definition`, a CREATE TABLE statement, passes only where `column` is NULL or `json_valid`.
bool is_checked_as_json(std::string_view definition, std::string_view column);

}  // namespace jertl::sqlite
