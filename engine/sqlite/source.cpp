// The rows of a SQLite table as facts. A lookup finds a row exactly when a scan would give it that key.
#include <fmt/core.h>

#include <mutex>
#include <set>

#include "engine/sqlite/cells.hpp"
#include "engine/sqlite/selects.hpp"
#include "jertl/json.hpp"
#include "jertl/sqlite.hpp"
#include "lang/syntax/source.hpp"

namespace jertl {
namespace sqlite {
namespace {

using Visit = std::function<void(const boost::json::value& key, const boost::json::value& value)>;

class Table {
 public:
  Table(const DatabaseFile& file, const std::string& name, const SqliteOptions& options)
      : connection_(file, options.busy_timeout),
        schema_version_(connection_, "PRAGMA schema_version"),
        opened_at_(read_schema_version()),
        layout_(read_layout(connection_, name, options.json_columns)),
        lookup_(connection_, lookup_sql(connection_, layout_)),
        scan_(connection_, scan_sql(layout_)) {}

  /// A database is often updated by putting a new file in its place, or by making a table anew with other columns.
  bool is_out_of_date() { return connection_.may_be_stale() || read_schema_version() != opened_at_; }

  std::vector<std::string> key_fields() const {
    std::vector<std::string> names;
    for (const int place : layout_.key) {
      if (place < layout_.fields) names.push_back(layout_.columns[place].name);
    }
    return names;
  }

  std::optional<boost::json::value> find(const boost::json::value& key) {
    const std::size_t parts = layout_.key.size();
    if (parts > 1 && (!key.is_array() || key.get_array().size() != parts)) return std::nullopt;
    for (std::size_t at = 0; at < parts; ++at) {
      const boost::json::value& part = parts > 1 ? key.get_array()[at] : key;
      connection_.check(bind_cell(lookup_, static_cast<int>(2 * at + 1), part));
      connection_.check(bind_blob_cell(lookup_, static_cast<int>(2 * at + 2), part));
    }
    std::optional<boost::json::value> found;
    lookup_.for_each_row([&] {
      // To SQLite, "7" and 7.0 may equal 7, and "A" may equal "a".
      if (key_of(lookup_) != key) return;
      if (found) refuse_twins(key);
      found.emplace(value_of(lookup_, key));
    });
    return found;
  }

  void scan(const Visit& visit) {
    boost::json::value last;
    std::set<std::pair<int, int>> sorts;  // the key's columns, each with the types that it has held
    scan_.for_each_row([&] {
      boost::json::value key = key_of(scan_);
      if (key == last) refuse_twins(key);
      // A blob and the text of its digits are one key, but do not come together.
      for (const int place : layout_.key) sorts.emplace(place, sqlite3_column_type(scan_.handle(), place));
      if (sorts.size() > layout_.key.size()) find(key);
      visit(key, value_of(scan_, key));
      last = std::move(key);
    });
  }

 private:
  int read_schema_version() {
    int version = 0;
    schema_version_.for_each_row([&] { version = sqlite3_column_int(schema_version_.handle(), 0); });
    return version;
  }

  boost::json::value key_part(const Statement& row, int place) const {
    const Column::Type type = layout_.columns[place].type;
    const int stored = sqlite3_column_type(row.handle(), place);
    try {
      if (stored == SQLITE_NULL) throw UnreadableCell("is NULL");
      return read_cell(row, place, type);
    } catch (const UnreadableCell& cell) {
      connection_.refuse(fmt::format("in a row of `{}`, the key `{}` {}", lang::printable(layout_.table),
                                     lang::printable(layout_.columns[place].name), cell.what()));
    }
  }

  boost::json::value key_of(const Statement& row) const {
    if (layout_.key.size() == 1) return key_part(row, layout_.key.front());
    boost::json::array parts;
    for (const int place : layout_.key) parts.push_back(key_part(row, place));
    return parts;
  }

  boost::json::object value_of(const Statement& row, const boost::json::value& key) const {
    boost::json::object object(layout_.fields);
    for (int place = 0; place < layout_.fields; ++place) {
      const Column& column = layout_.columns[place];
      try {
        object.emplace(column.name, read_cell(row, place, column.type));
      } catch (const UnreadableCell& cell) {
        connection_.refuse(fmt::format("in the row {} of `{}`, the column `{}` {}", to_json(key),
                                       lang::printable(layout_.table), lang::printable(column.name), cell.what()));
      }
    }
    return object;
  }

  [[noreturn]] void refuse_twins(const boost::json::value& key) const {
    connection_.refuse(
        fmt::format("two rows of `{}` have the key {}", lang::printable(layout_.table), to_json(key)),
        layout_.is_view ? "the key of a view is its first column" : "a blob is read as its hexadecimal digits");
  }

  Connection connection_;
  Statement schema_version_;
  int opened_at_;
  Layout layout_;
  Statement lookup_, scan_;
};

class TableSource final : public Source {
 public:
  TableSource(const std::filesystem::path& file, std::string name, SqliteOptions options)
      : file_(file), name_(std::move(name)), options_(std::move(options)) {
    table();
  }

  std::optional<boost::json::value> find(const boost::json::value& key) override {
    const std::scoped_lock lock(mutex_);
    return table().find(key);
  }

  void scan(const Visit& visit) override {
    const std::scoped_lock lock(mutex_);
    table().scan(visit);
  }

  std::vector<std::string> key_fields() override {
    const std::scoped_lock lock(mutex_);
    return table().key_fields();
  }

 private:
  Table& table() {
    if (!table_ || table_->is_out_of_date()) table_ = std::make_unique<Table>(file_, name_, options_);
    return *table_;
  }

  DatabaseFile file_;
  std::string name_;
  SqliteOptions options_;
  std::mutex mutex_;
  std::unique_ptr<Table> table_;
};

}  // namespace
}  // namespace sqlite

std::shared_ptr<Source> sqlite_source(const std::filesystem::path& file, const std::string& table,
                                      const SqliteOptions& options) {
  return std::make_shared<sqlite::TableSource>(file, table, options);
}

}  // namespace jertl
