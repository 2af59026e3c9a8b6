// A SQLite table as a source: its keys, its cells, its names, and its changes.
#include "jertl/sqlite.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <catch2/catch.hpp>
#include <fstream>

#include "engine/sqlite/selects.hpp"
#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

using Catch::Contains;
using Writer = std::unique_ptr<sqlite3, decltype(&sqlite3_close)>;

/// Gives the connection, with any transaction that `sql` has left open.
Writer execute(const std::string& file, const std::string& sql) {
  sqlite3* opened = nullptr;
  sqlite3_open(file.c_str(), &opened);
  Writer writer(opened, sqlite3_close);
  if (sqlite3_exec(opened, ("PRAGMA synchronous = OFF;" + sql).c_str(), nullptr, nullptr, nullptr) != SQLITE_OK)
    FAIL(sqlite3_errmsg(opened));
  return writer;
}

struct Database {
  explicit Database(const std::string& sql) { execute(file, sql); }

  ScratchFolder folder;
  std::string file = folder / "data.sqlite";
};

std::string row_of(Source& source, const boost::json::value& key) { return to_json(source.find(key).value_or("none")); }

/// Each row as `key:value`. A lookup must agree with it.
std::string rows_of(Source& source) {
  std::vector<std::pair<boost::json::value, std::string>> rows;
  source.scan([&](const auto& key, const auto& value) { rows.emplace_back(key, to_json(value)); });
  std::string text;
  for (const auto& [key, row] : rows) {
    CHECK(row_of(source, key) == row);
    text += (text.empty() ? "" : " ") + to_json(key) + ':' + row;
  }
  return text;
}

std::string table_from(const std::string& sql, const SqliteOptions& options = {}) {
  const Database database(sql);
  return rows_of(*sqlite_source(database.file, "t", options));
}

TEST_CASE("The key of a SQLite row is its primary key, its rowid, or the first column of a view") {
  CHECK(table_from("CREATE TABLE t(a, b PRIMARY KEY); INSERT INTO t VALUES (1, '')") == R"("":{"a":1,"b":""})");
  CHECK(table_from("CREATE TABLE t(a, b, PRIMARY KEY (b, a)) WITHOUT ROWID; INSERT INTO t VALUES (1, 2.5)") ==
        R"([2.5,1]:{"a":1,"b":2.5})");
  CHECK(table_from("CREATE TABLE t(a); INSERT INTO t VALUES (7), (7)") == R"(1:{"a":7} 2:{"a":7})");
  CHECK(table_from("CREATE TABLE t(a BLOB PRIMARY KEY); INSERT INTO t VALUES (x'00Ff')") == R"("00ff":{"a":"00ff"})");
  CHECK(table_from("CREATE VIEW t AS SELECT 'x' AS a, NULL AS b") == R"("x":{"a":"x","b":null})");
}

TEST_CASE("A SQLite key is found only by the very same value") {
  const Database database(R"(CREATE TABLE n(id INTEGER PRIMARY KEY); INSERT INTO n VALUES (1), (-1);
                             CREATE TABLE s(id TEXT COLLATE NOCASE PRIMARY KEY); INSERT INTO s VALUES ('a'), ('1'))");
  const auto numbers = sqlite_source(database.file, "n");
  const auto strings = sqlite_source(database.file, "s");
  const boost::json::value keys = parse_json(R"(["1", 1.0, true, null, [1], {}, 18446744073709551615])");
  for (const auto& key : keys.as_array()) CHECK(!numbers->find(key));
  for (const auto& key : boost::json::array{"A", 1, "a' OR 'a' = 'a", "%"}) CHECK(!strings->find(key));
}

TEST_CASE("A SQLite column holds JSON by its type, by its check or by the option") {
  CHECK(table_from(R"(CREATE TABLE t(a JSON, b TEXT CHECK (json_valid("b")), c TEXT, d TEXT, e BOOLEAN, f AS (e + 1));
                      INSERT INTO t VALUES ('[1]', '{"k": 2}', '[3]', '[4]', 1))",
                   {.json_columns = {"c"}}) == R"(1:{"a":[1],"b":{"k":2},"c":[3],"d":"[4]","e":true,"f":2})");
}

TEST_CASE("A SQLite key of any declared type may be a blob or text") {
  const std::string type = GENERATE("BINARY(16)", "UUID", "BLOB", "TEXT", "");
  const std::string table =
      "CREATE TABLE t(a " + type + " PRIMARY KEY); INSERT INTO t VALUES (x'00ff'), ('ab'), ('a-b')";
  CHECK_THAT(table_from(table),
             Contains(R"("a-b":{"a":"a-b"})") && Contains(R"("ab":{"a":"ab"})") && Contains(R"("00ff":{"a":"00ff"})"));
  CHECK_THAT(failure<InputError>([&] { table_from(table + ", ('00ff')"); }), Contains(R"(have the key "00ff")"));
}

TEST_CASE("A column hides neither the rowid nor any row") {
  CHECK(table_from("CREATE TABLE t(_ROWID_, rowid); INSERT INTO t VALUES (7, 7), (7, 7)") ==
        R"(1:{"_ROWID_":7,"rowid":7} 2:{"_ROWID_":7,"rowid":7})");
  CHECK_THAT(failure<InputError>([] { table_from("CREATE TABLE t(_rowid_, rowid, oid)"); }),
             Contains("hide its rowid"));
}

TEST_CASE("A lookup uses an index of any collation") {
  const Database database(GENERATE(
      "CREATE TABLE t(a TEXT, v, PRIMARY KEY (a COLLATE NOCASE))",
      "CREATE TABLE t(a TEXT COLLATE NOCASE, v, PRIMARY KEY (a COLLATE BINARY)) WITHOUT ROWID",
      "CREATE TABLE t(a TEXT, b BLOB, v, PRIMARY KEY (b COLLATE RTRIM, a COLLATE NOCASE))",
      "CREATE TABLE u(a TEXT, v); CREATE INDEX i ON u(a COLLATE NOCASE); CREATE VIEW t AS SELECT a, v FROM u"));
  const sqlite::Connection connection(sqlite::DatabaseFile(database.file), {});
  const sqlite::Layout layout = sqlite::read_layout(connection, "t", {});
  sqlite::Statement plan(connection, "EXPLAIN QUERY PLAN " + sqlite::lookup_sql(connection, layout));
  std::string steps;
  plan.for_each_row([&] { steps += plan.text(3); });
  CHECK_THAT(steps, Catch::StartsWith("SEARCH") && Contains("a=?"));
}

TEST_CASE("Only a check that every value must pass makes a column JSON") {
  const auto cell = [](const std::string& rest) {
    return table_from("CREATE TABLE t(v TEXT " + rest + "\n); INSERT INTO t(v) VALUES ('12')").substr(7, 2);
  };
  for (const char* rest :
       {R"(CHECK ((JSON_VALID("V") OR "v" IS NULL)))", "CHECK (length(v) > 0 AND json_valid([v]) = 1)",
        ", CONSTRAINT c CHECK(json_valid( /* ) */ t.v ))", "CHECK (v IS NULL OR (json_valid(`v`) AND v != ' or '))",
        "CHECK (CASE WHEN json_valid(v) THEN v > 1 OR v < 1 ELSE 0 END)"}) {
    CAPTURE(rest);
    CHECK(cell(rest) == "12");
  }
  for (const char* rest :
       {", form CHECK (form != 'json' OR json_valid(v))", "-- CHECK (json_valid(v))",
        "DEFAULT 'it''s check (json_valid(v))'", ", ok AS (json_valid(v))", "CHECK (json_valid(v) >= 0)",
        "CHECK (json_valid(v) AND 1 OR 1)", "CHECK (NOT json_valid(v) OR v > 1)",
        R"(, "v " CHECK ("v " IS NULL OR json_valid("v ")))"}) {
    CAPTURE(rest);
    CHECK(cell(rest) == "\"1");
  }
}

TEST_CASE("A blob in a JSON column is binary JSON, or else the text of JSON") {
  const auto cell = [](const std::string& bytes) {
    const Database database("CREATE TABLE t(v JSON); INSERT INTO t VALUES (x'" + bytes + "')");
    return to_json(sqlite_source(database.file, "t")->find(1).value().at("v"));
  };
  CHECK(cell("33313233") == "123");
  CHECK(cell("c303313233") == "123");
  CHECK(cell("cc0c17613b000102176235312e35") == R"({"a":[null,true,false],"b":1.5})");
  CHECK(cell("cb0c542d30783146262e3526352e") == "[-31,0.5,5.0]");  // -0x1F, .5 and 5.
  CHECK(cell("cb0e285c6e795c7834315c27222a5c22") == R"(["\n","A'\"","\\\""])");
  CHECK(cell("5b312c32335d") == "[1,23]");
  for (const char* broken : {"c3", "0d", "f3ffffffffffffffff31", "4b33312c32", "2c1761", "3c133100"})
    CHECK_THAT(failure<InputError>([&] { cell(broken); }), Contains("the column `v` is not JSON"));
}

TEST_CASE("The names of SQLite tables and columns may hold anything") {
  const Database database(
      R"(CREATE TABLE "a""; --"("select" PRIMARY KEY, "it's ""?"""); INSERT INTO "a""; --" VALUES (1, 2))");
  CHECK(rows_of(*sqlite_source(database.file, R"(a"; --)")) == R"(1:{"select":1,"it's \"?\"":2})");
}

TEST_CASE("What SQLite cannot give as facts is refused with its place") {
  const auto refusal = [](const std::string& sql, const SqliteOptions& options = {}) {
    return failure<InputError>([&] { table_from(sql, options); });
  };
  CHECK_THAT(refusal("CREATE TABLE other(a)"), Contains("data.sqlite: error: there is no table `t`"));
  CHECK_THAT(refusal("CREATE TABLE t(tags)", {.json_columns = {"tagz"}}), Contains("did you mean `tags`?"));
  CHECK_THAT(refusal("CREATE TABLE t(a JSON); INSERT INTO t VALUES ('{')"),
             Contains("in the row 1 of `t`, the column `a` is not JSON"));
  CHECK_THAT(refusal("CREATE TABLE t(a); INSERT INTO t VALUES (1e999)"), Contains("infinite"));
  CHECK_THAT(refusal("CREATE TABLE t(a); INSERT INTO t VALUES (CAST(x'ff' AS TEXT))"), Contains("UTF-8"));
  CHECK_THAT(refusal("CREATE TABLE t(a PRIMARY KEY); INSERT INTO t VALUES (NULL)"), Contains("the key `a` is NULL"));
  CHECK_THAT(refusal("CREATE VIEW t(a) AS VALUES (1), (2), (1)"), Contains("two rows of `t` have the key 1"));

  const ScratchFolder folder;
  const auto open = [&] { sqlite_source(folder / "file", "t"); };
  CHECK_THAT(failure<InputError>(open), Contains("No such file"));
  std::ofstream(folder / "file") << "id,name\n";
  CHECK_THAT(failure<InputError>(open), Contains("not a database"));
}

TEST_CASE("A SQLite source follows commits, new columns and a new file") {
  const Database database("CREATE TABLE t(a); INSERT INTO t VALUES (1)");
  const auto source = sqlite_source(database.file, "t", {.busy_timeout = {}});
  execute(database.file, "UPDATE t SET a = 2");
  CHECK(row_of(*source, 1) == R"({"a":2})");
  {
    const Writer writer = execute(database.file, "BEGIN EXCLUSIVE; UPDATE t SET a = 3");
    CHECK_THAT(failure<InputError>([&] { source->find(1); }), Contains("locked"));
  }
  execute(database.file, "ALTER TABLE t ADD COLUMN b");
  CHECK(row_of(*source, 1) == R"({"a":2,"b":null})");
  execute(database.folder / "new", "CREATE TABLE t(c); INSERT INTO t VALUES (4)");
  std::filesystem::rename(database.folder / "new", database.file);
  CHECK(row_of(*source, 1) == R"({"c":4})");
}

TEST_CASE("A SQLite source follows a link that is switched, and a file that is copied over") {
  namespace fs = std::filesystem;
  const ScratchFolder folder;
  const bool is_old = GENERATE(false, true);
  for (const std::string name : {"a", "b", "c"}) {
    execute(folder / name, fmt::format("CREATE TABLE t({0}); INSERT INTO t VALUES ('{0}')", name));
    if (is_old) fs::last_write_time(folder / name, fs::last_write_time(folder / name) - std::chrono::hours(1));
  }
  fs::create_symlink("a", folder / "now");
  const auto source = sqlite_source(folder / "now", "t");
  CHECK(row_of(*source, 1) == R"({"a":"a"})");
  fs::remove(folder / "now");
  fs::create_symlink("b", folder / "now");
  CHECK(row_of(*source, 1) == R"({"b":"b"})");
  fs::copy_file(folder / "c", folder / "b", fs::copy_options::overwrite_existing);
  CHECK(row_of(*source, 1) == R"({"c":"c"})");
}

}  // namespace
}  // namespace jertl::shown
