#include "engine/sqlite/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "lang/syntax/source.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::sqlite {
namespace {

/// SQL in lower case, without the spaces and quotes that may or may not stand around a name.
std::string folded(std::string_view sql) {
  std::string text;
  for (const char letter : sql) {
    if (std::string_view(" \t\r\n\"`[]").find(letter) != std::string_view::npos) continue;
    text += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return text;
}

Column::Type type_of(std::string_view name, std::string_view declared, const std::string& folded_definition) {
  const std::string type = folded(declared);
  if (type.starts_with("json") || folded_definition.find("json_valid(" + folded(name) + ")") != std::string::npos) {
    return Column::Type::json;
  }
  if (type == "bool" || type == "boolean") return Column::Type::boolean;
  return type == "blob" ? Column::Type::blob : Column::Type::plain;
}

std::string nearest_hint(const std::string& name, const std::vector<std::string>& names) {
  const std::string nearest = lang::nearest_name(name, names);
  return nearest.empty() ? "" : fmt::format("did you mean `{}`?", lang::printable(nearest));
}

/// Fills in the name and is_view. Returns the statement that made the table.
std::string find_table(const Connection& connection, const std::string& table, Layout& layout) {
  Statement tables(
      connection,
      "SELECT name, type, sql, name = ?1 COLLATE NOCASE FROM sqlite_master WHERE type IN ('table', 'view')");
  tables.bind(1, table);
  std::vector<std::string> names;
  std::string definition;
  tables.for_each_row([&] {
    names.emplace_back(tables.text(0));
    if (sqlite3_column_int(tables.handle(), 3) == 0) return;
    layout.table = names.back();
    layout.is_view = tables.text(1) == "view";
    definition = tables.text(2);
  });
  if (definition.empty()) {
    connection.refuse(fmt::format("there is no table `{}`", lang::printable(table)), nearest_hint(table, names));
  }
  return definition;
}

void read_columns(const Connection& connection, const std::string& definition, Layout& layout) {
  // Only table_xinfo lists generated columns. It also lists the hidden ones of a virtual table, marked 1.
  Statement columns(connection, "SELECT name, type, pk FROM pragma_table_xinfo(?1) WHERE hidden != 1 ORDER BY cid");
  columns.bind(1, layout.table);
  const std::string checks = layout.is_view ? "" : folded(definition);
  std::map<int, int> key;  // from the place in the primary key
  columns.for_each_row([&] {
    const std::string name(columns.text(0));
    if (!store::is_valid_utf8(name)) connection.refuse("the name of a column is not valid UTF-8");
    if (const int place = sqlite3_column_int(columns.handle(), 2); place > 0) key[place] = layout.fields;
    layout.columns.push_back({name, type_of(name, columns.text(1), checks)});
    ++layout.fields;
  });
  for (const auto& [place, column] : key) layout.key.push_back(column);
}

void mark_json(const Connection& connection, const std::string& name, Layout& layout) {
  std::vector<std::string> names;
  for (Column& column : layout.columns) {
    if (sqlite3_stricmp(column.name.c_str(), name.c_str()) == 0) {
      column.type = Column::Type::json;
      return;
    }
    names.push_back(column.name);
  }
  connection.refuse(fmt::format("`{}` has no column `{}`", lang::printable(layout.table), lang::printable(name)),
                    nearest_hint(name, names));
}

}  // namespace

Layout read_layout(const Connection& connection, const std::string& table,
                   const std::vector<std::string>& json_columns) {
  Layout layout;
  read_columns(connection, find_table(connection, table, layout), layout);
  for (const std::string& name : json_columns) mark_json(connection, name, layout);
  if (layout.is_view) {
    layout.key = {0};
  } else if (layout.key.empty()) {
    layout.key = {layout.fields};
    layout.columns.push_back({"_rowid_"});
  }
  // SQLite compares a key as text, and one JSON value has many spellings.
  for (const int place : layout.key) {
    if (Column& column = layout.columns[place]; column.type == Column::Type::json) column.type = Column::Type::plain;
  }
  return layout;
}

}  // namespace jertl::sqlite
