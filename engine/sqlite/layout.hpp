// What a table's declaration says: its columns, how each is read, and which of them are the key.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/sqlite/connection.hpp"

namespace jertl::sqlite {

struct Column {
  enum class Type : std::uint8_t { plain, json, boolean };

  std::string name;
  Type type = Type::plain;
};

struct Layout {
  std::string table;
  bool is_view = false;
  /// The first `fields` of them make up a row's object. One more is the rowid, where that is the key.
  std::vector<Column> columns;
  int fields = 0;
  std::vector<int> key;  // in `columns`
};

/// Throws InputError if the table or one of `json_columns` is missing.
Layout read_layout(const Connection& connection, const std::string& table,
                   const std::vector<std::string>& json_columns);

}  // namespace jertl::sqlite
