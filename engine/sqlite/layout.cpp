#include "engine/sqlite/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/sqlite/json_checks.hpp"
#include "lang/syntax/source.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::sqlite {
namespace {

bool is_called(const std::string& text, const char* name) { return sqlite3_stricmp(text.c_str(), name) == 0; }

Column::Type type_of(std::string_view name, const std::string& declared, std::string_view definition) {
  if (is_called(declared.substr(0, 4), "json") || is_checked_as_json(definition, name)) return Column::Type::json;
  return is_called(declared, "bool") || is_called(declared, "boolean") ? Column::Type::boolean : Column::Type::plain;
}

/// A column hides the rowid under its own name.
std::string rowid_name(const Connection& connection, const Layout& layout) {
  for (const char* name : {"_rowid_", "rowid", "oid"}) {
    if (std::ranges::none_of(layout.columns, [&](const Column& column) { return is_called(column.name, name); }))
      return name;
  }
  connection.refuse(
      fmt::format("`{}` has no primary key, and its columns hide its rowid", lang::printable(layout.table)),
      "attach a view that starts with a column whose values are distinct");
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
  std::map<int, int> key;  // from the place in the primary key
  columns.for_each_row([&] {
    const std::string name(columns.text(0));
    if (!store::is_valid_utf8(name)) connection.refuse("the name of a column is not valid UTF-8");
    if (const int place = sqlite3_column_int(columns.handle(), 2); place > 0) key[place] = layout.fields;
    layout.columns.push_back({name, type_of(name, std::string(columns.text(1)), layout.is_view ? "" : definition)});
    ++layout.fields;
  });
  for (const auto& [place, column] : key) layout.key.push_back(column);
}

void mark_json(const Connection& connection, const std::string& name, Layout& layout) {
  std::vector<std::string> names;
  for (Column& column : layout.columns) {
    if (is_called(column.name, name.c_str())) {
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
    layout.columns.push_back({rowid_name(connection, layout)});
  }
  // SQLite compares a key as text, and one JSON value has many spellings.
  for (const int place : layout.key) {
    if (Column& column = layout.columns[place]; column.type == Column::Type::json) column.type = Column::Type::plain;
  }
  return layout;
}

}  // namespace jertl::sqlite
