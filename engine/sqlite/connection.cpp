#include "engine/sqlite/connection.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <limits>
#include <system_error>

#include "engine/bridge/translate.hpp"

namespace jertl::sqlite {

DatabaseFile::DatabaseFile(const std::filesystem::path& file) : shown(file) {
  std::error_code error;
  whole = std::filesystem::absolute(file, error);
  if (error) whole = "." / file;
}

Connection::Connection(DatabaseFile file, std::chrono::milliseconds busy_timeout) : file_(std::move(file)) {
  constexpr std::chrono::milliseconds kTickOfFileTimes{20};
  const Stamp stamp = stamp_now();
  if (std::chrono::abs(std::filesystem::file_time_type::clock::now() - stamp.written) > kTickOfFileTimes)
    stamp_ = stamp;
  std::error_code error;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(file_.whole.c_str(), &opened, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  if (status != SQLITE_OK) error.assign(sqlite3_system_errno(opened), std::generic_category());
  if (error) refuse("cannot open the database: " + error.message());
  check(status);
  const auto patience = std::clamp<std::int64_t>(busy_timeout.count(), 0, std::numeric_limits<int>::max());
  check(sqlite3_busy_timeout(opened, static_cast<int>(patience)));
}

Connection::Stamp Connection::stamp_now() const {
  struct stat status {};
  std::error_code error;
  const auto written = std::filesystem::last_write_time(file_.whole, error);
  if (error || ::stat(file_.whole.c_str(), &status) != 0) return {};
  return {static_cast<std::uint64_t>(status.st_dev), status.st_ino, status.st_size, status.st_ctime, written};
}

bool Connection::may_be_stale() const { return stamp_ != stamp_now(); }

void Connection::check(int status) const {
  if (status == SQLITE_OK) return;
  refuse("cannot read the database: " + lang::printable(sqlite3_errmsg(handle())),
         status == SQLITE_BUSY ? "in the journal mode WAL, a writer does not keep readers waiting" : "");
}

void Connection::refuse(std::string message, std::string hint) const {
  std::vector<std::string> hints;
  if (!hint.empty()) hints.push_back(std::move(hint));
  throw InputError(
      {engine::make_diagnostic(true, std::move(message), Location{file_.shown.string()}, std::move(hints))});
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
