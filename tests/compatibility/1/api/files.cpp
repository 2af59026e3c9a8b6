// Written against release 1. NEVER EDIT: see expect.hpp.
// Text, files of facts, stores and attached sources.
#include <sqlite3.h>

#include <jertl/sqlite.hpp>
#include <sstream>

#include "expect.hpp"

namespace release_1 {
namespace {

/// Has just what release 1 required of a source.
class OnePrice : public jertl::Source {
 public:
  std::optional<boost::json::value> find(const boost::json::value& key) override {
    return key == "tea" ? std::optional(row()) : std::nullopt;
  }
  void scan(const std::function<void(const boost::json::value& key, const boost::json::value& value)>& visit) override {
    visit("tea", row());
  }

  int price = 3;

 private:
  boost::json::value row() const { return {{"sku", "tea"}, {"price", price}}; }
};

class KeyedPrice final : public OnePrice {
 public:
  std::vector<std::string> key_fields() override { return {"sku"}; }
};

}  // namespace

void check_files() {
  EXPECT(jertl::to_json(jertl::parse_json("[0.50, 1]")) == "[0.5,1]");
  EXPECT_THROWS(jertl::InputError, jertl::parse_json("[[[1]]]", "deep", {.max_depth = 2}));
  EXPECT_THROWS(jertl::InputError, jertl::to_json(json("[[[1]]]"), {.max_depth = 2}));
  const std::filesystem::path old = saved("old.txt", "caf\xe9\r\nb\nc\n");
  EXPECT_THROWS(jertl::InputError, jertl::read_text(old));
  EXPECT_THROWS(jertl::InputError, jertl::read_text(old, jertl::NotUtf8::refuse));
  EXPECT(jertl::read_text(old, jertl::NotUtf8::windows_1252) == "caf\xc3\xa9\nb\nc\n");
  EXPECT(jertl::read_text(old, jertl::NotUtf8::keep, jertl::Limits{}) == "caf\xe9\nb\nc\n");
  std::vector<std::string> lines;
  const auto take_two = [&](std::string_view line) {
    lines.emplace_back(line);
    return line != "b";
  };
  jertl::read_lines(old, take_two);
  jertl::read_lines(old, take_two, jertl::Limits{});
  EXPECT(lines.size() == 4 && lines[1] == "b");

  jertl::Session session(jertl::Rules::parse("rule note [x]: --> noted := x"));
  const jertl::FactFile table{
      saved("rows.csv", "a|b|c\nzip|sum|note\n12|1,5|N/A\n"), "row", {'|', ',', 2, {"N/A"}, {"zip"}}};
  EXPECT(session.add_file(table) == jertl::RecordCounts{{"row", 1}});
  EXPECT(session.add_file({saved("n.jsonl", "1\n2\n")}).at("n") == 2);
  EXPECT(session.call_file("note", saved("calls.txt", "[1] 2")) == 2);
  session.run();
  EXPECT(listed(session.facts("row")) == json(R"([{"zip": "12", "sum": 1.5, "note": null}])"));
  EXPECT(listed(session.facts("noted")) == json("[1, 2]") && session.remove_file(table).at("row") == 1);
  session.run();
  EXPECT(session.count("row") == 0 && session.count("n") == 2);
}

void check_stores() {
  const jertl::Rules rules = jertl::Rules::parse("rule r: n ~ n --> m := <<n + 1>>");
  {
    jertl::Session session(rules, "store");
    session.add("n", 1);
    session.run();
  }
  jertl::verify_store("store");
  jertl::backup_store("store", "copy");
  jertl::backup_store("store", "second copy", jertl::Options{});
  std::ostringstream dump;
  jertl::dump_store("copy", dump);
  std::ostringstream again;
  jertl::dump_store("second copy", again, jertl::Options{});
  EXPECT(dump.str() == again.str());
  jertl::restore_store("restored", saved("dump.jsonl", dump.str()));
  EXPECT_THROWS(jertl::InputError, jertl::restore_store("cut", saved("cut.jsonl", dump.str().substr(0, 40)), {}));
  jertl::verify_store("restored", jertl::Options{}, jertl::RulesOptions{});
  EXPECT(listed(jertl::Session::open("restored").facts("m")) == json("[2]"));
  EXPECT(jertl::Session::open("copy", jertl::Options{}, jertl::RulesOptions{}).rules().kinds() == rules.kinds());
  EXPECT(jertl::Session(rules, std::filesystem::path("store"), jertl::Options{}).count("n") == 1);
  EXPECT_THROWS(jertl::StoreError, jertl::Session::open("missing"));
}

void check_sources() {
  const jertl::Rules rules = jertl::Rules::parse(R"(rule r: want ~ k  k@item ~ {"price": p} --> cost := p)");
  const auto prices = std::make_shared<KeyedPrice>();
  EXPECT(OnePrice().key_fields().empty());
  jertl::Session session(rules);
  session.attach("item", prices);
  session.add("want", "tea");
  session.run();
  EXPECT(listed(session.facts("cost")) == json("[3]") && session.query("item ~ i").size() == 1);
  prices->price = 4;
  session.refresh("item");
  session.run();
  EXPECT(listed(session.facts("cost")) == json("[4]") && session.get("item", "tea")->at("price") == 4);
  EXPECT_THROWS(jertl::InputError, session.refresh("other"));

  sqlite3* database = nullptr;
  sqlite3_open("items.sqlite", &database);
  const int made =
      sqlite3_exec(database, "CREATE TABLE t (sku TEXT PRIMARY KEY, tags TEXT); INSERT INTO t VALUES ('tea', '[1]')",
                   nullptr, nullptr, nullptr);
  sqlite3_close(database);
  EXPECT(made == SQLITE_OK);
  const std::shared_ptr<jertl::Source> table = jertl::sqlite_source("items.sqlite", "t", {{"tags"}});
  EXPECT(table->find("tea") == json(R"({"sku": "tea", "tags": [1]})") && table->key_fields().at(0) == "sku");
  int rows = 0;
  table->scan([&](const boost::json::value& /*key*/, const boost::json::value& /*value*/) { ++rows; });
  EXPECT(rows == 1);
  EXPECT_THROWS(jertl::InputError, jertl::sqlite_source("items.sqlite", "missing"));
}

}  // namespace release_1
