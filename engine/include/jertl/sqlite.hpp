// A SQLite table as a source of facts. A program that includes this links jertl::sqlite.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "jertl/source.hpp"

namespace jertl {

struct SqliteOptions {
  /// Columns whose text is JSON, besides those of the type JSON and those that a check requires to be `json_valid`.
  std::vector<std::string> json_columns;
  /// How long a read waits for a writer that has locked the database.
  std::chrono::milliseconds busy_timeout{5000};
};

/// A source for Session::attach(). Each row of the table or view is an object, and its key is the primary key: an array
/// if that has several columns, the rowid if there is none, and the first column of a view.
///
/// The database is only read, and is locked only during a call. Sessions on any threads may share one source, and then
/// take turns. This function and the source's own throw InputError, whose location is `file`.
std::shared_ptr<Source> sqlite_source(const std::filesystem::path& file, const std::string& table,
                                      const SqliteOptions& options = {});

}  // namespace jertl
