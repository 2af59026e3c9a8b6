#include "engine/sqlite/connection.hpp"

#include <algorithm>
#include <limits>
#include <system_error>

#include "engine/bridge/translate.hpp"

namespace jertl::sqlite {

Connection::Connection(std::filesystem::path file, std::chrono::milliseconds busy_timeout) : file_(std::move(file)) {
  // An absolute path is never taken for a URI or for ":memory:".
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(file_, error);
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(absolute.c_str(), &opened, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  if (!error && status != SQLITE_OK) error.assign(sqlite3_system_errno(opened), std::generic_category());
  if (error) refuse("cannot open the database: " + error.message());
  check(status);
  const auto patience = std::clamp<std::int64_t>(busy_timeout.count(), 0, std::numeric_limits<int>::max());
  check(sqlite3_busy_timeout(opened, static_cast<int>(patience)));
}

bool Connection::has_moved() const {
  int moved = 0;
  return sqlite3_file_control(handle(), "main", SQLITE_FCNTL_HAS_MOVED, &moved) == SQLITE_OK && moved != 0;
}

void Connection::check(int status) const {
  if (status == SQLITE_OK) return;
  refuse("cannot read the database: " + lang::printable(sqlite3_errmsg(handle())),
         status == SQLITE_BUSY ? "in the journal mode WAL, a writer does not keep readers waiting" : "");
}

void Connection::refuse(std::string message, std::string hint) const {
  std::vector<std::string> hints;
  if (!hint.empty()) hints.push_back(std::move(hint));
  throw InputError({engine::make_diagnostic(true, std::move(message), Location{file_.string()}, std::move(hints))});
}

Statement::Statement(const Connection& connection, const std::string& sql) : connection_(connection) {
  sqlite3_stmt* prepared = nullptr;
  connection.check(sqlite3_prepare_v2(connection.handle(), sql.c_str(), -1, &prepared, nullptr));
  handle_.reset(prepared);
}

void Statement::bind(int parameter, std::string_view text) {
  connection_.check(sqlite3_bind_text64(handle(), parameter, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

std::string_view Statement::text(int column) const {
  const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(handle(), column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(handle(), column))};
}

bool Statement::step() {
  const int status = sqlite3_step(handle());
  if (status != SQLITE_ROW && status != SQLITE_DONE) connection_.check(status);
  return status == SQLITE_ROW;
}

std::string identifier(std::string_view name) {
  std::string quoted = "\"";
  for (const char letter : name) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace jertl::sqlite
