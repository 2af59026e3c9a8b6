// A read-only connection to a SQLite database, and its statements. Every failure is an InputError that names the file.
#pragma once

#include <sqlite3.h>

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::sqlite {

struct DatabaseFile {
  /// It stays the same path if the process changes its working directory.
  explicit DatabaseFile(const std::filesystem::path& file);

  std::filesystem::path shown;
  std::filesystem::path whole;  ///< Never taken for a URI or for ":memory:".
};

class Connection {
 public:
  Connection(DatabaseFile file, std::chrono::milliseconds busy_timeout);

  sqlite3* handle() const { return handle_.get(); }
  /// Whether the path may now lead to other bytes than were opened, which SQLite notices only if it wrote them.
  bool may_be_stale() const;

  /// Throws with SQLite's own message unless `status` is SQLITE_OK.
  void check(int status) const;
  [[noreturn]] void refuse(std::string message, std::string hint = {}) const;

 private:
  /// What tells one file at the end of a path, and one content of it, from another.
  struct Stamp {
    std::uint64_t device, inode;
    std::int64_t size, changed;
    std::filesystem::file_time_type written;

    friend bool operator==(const Stamp&, const Stamp&) = default;
  };

  Stamp stamp_now() const;

  DatabaseFile file_;
  std::optional<Stamp> stamp_;  // unset if the file was so new that another write might leave it the same
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> handle_{nullptr, sqlite3_close};
};

class Statement {
 public:
  /// `connection` outlives it.
  Statement(const Connection& connection, const std::string& sql);

  sqlite3_stmt* handle() const { return handle_.get(); }
  /// Parameters count from 1, and columns from 0.
  void bind(int parameter, std::string_view text);
  /// Lasts until the next row.
  std::string_view text(int column) const;

  /// Calls `visit` at each row. However that ends, the database is unlocked afterwards.
  template <class Visit>
  void for_each_row(Visit visit) {
    const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)> resetting(handle(), sqlite3_reset);
    while (step()) visit();
  }

 private:
  bool step();

  const Connection& connection_;
  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> handle_{nullptr, sqlite3_finalize};
};

/// `name` as an SQL identifier, whatever it holds.
std::string identifier(std::string_view name);

}  // namespace jertl::sqlite
