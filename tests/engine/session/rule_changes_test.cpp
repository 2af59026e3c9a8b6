// What stays and what is worked out again when rules are edited, or the host's functions change under them.
#include <catch2/catch.hpp>

#include "jertl/store.hpp"
#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

/// Counts the firings of a rule `charge`, which is edited.
class Till {
 public:
  explicit Till(const std::string& rule) : session(rules_with(rule)) {
    session.on_firing([this](const Firing&) { ++firings_; });
    session.add("customer", {{"id", "ada"}, {"tier", 1}});
    add_order(1, 10);
    add_order(2, 20);
    session.run();
  }

  void add_order(int id, int total, int note = 0) {
    session.add("order", {{"id", id}, {"total", total}, {"by", "ada"}, {"note", note}, {"lines", {1, 2}}});
  }

  int firings_of_run() {
    firings_ = 0;
    session.run();
    return firings_;
  }

  int firings_after_edit(const std::string& rule) {
    session.replace_rules(rules_with(rule));
    return firings_of_run();
  }

  Session session;

 private:
  static Rules rules_with(const std::string& rule) {
    return Rules::parse(R"(kind order key "id"  rule charge )" + rule);
  }

  int firings_ = 0;
};

const std::vector<std::string> kWordings{
    R"(: order ~ {"id": id} --> paid :+ id)",
    R"(: order ~ {"total": t, "id": id} --> paid :+ [id, t])",
    R"(: order ~ o --> paid :+ o)",
    R"(once: order ~ {"id": id} --> paid :+ id)",
    R"(once: order ~ {"id": id, "lines": [*_, n, *_]} --> paid :+ [id, n])",
    R"(: customer ~ {"id": c}  order ~ {"id": id, "by": c} --> paid :+ [id, c])",
    R"(once: order ~ {"id": id, "by": c}  customer ~ {"id": c} --> paid :+ [id, c])",
    R"(: order ~ {"id": id, "by": c}  n := <<count(collect(known ~ c --> 1))>> --> paid :+ [id, n]
       rule known: customer ~ {"id": c} --> known := c)",
    R"(: (order ~ {"id": id, "total": 10}) or (order ~ {"id": id, "total": <<@ > 10>>}) --> paid :+ id)"};

TEST_CASE("An edit alone fires nothing again for the same facts, and a new fact fires as ever") {
  for (const std::string& before : kWordings) {
    for (const std::string& after : kWordings) {
      CAPTURE(before, after);
      Till till(before);
      const int for_one_order = after.find("lines") == std::string::npos ? 1 : 2;
      till.add_order(3, 30);
      CHECK(till.firings_after_edit(after) == for_one_order);
      CHECK(till.firings_after_edit(before) == 0);
    }
  }
}

TEST_CASE("An edited rule fires for old facts that it has never fired for") {
  Till till(R"(: order ~ {"id": id, "total": <<@ > 15>>} --> paid :+ id)");
  CHECK(till.firings_after_edit(kWordings[1]) == 1);
  CHECK(facts(till.session, "paid") == "2 [1,10]");
}

TEST_CASE("A change that comes with an edit fires again if the rule now reads it") {
  Till till(kWordings[0]);
  till.add_order(1, 11);
  till.add_order(2, 20, 7);
  CHECK(till.firings_after_edit(kWordings[1]) == 1);
  CHECK(facts(till.session, "paid") == "1 2 [1,11]");
  till.add_order(2, 21);
  CHECK(till.firings_of_run() == 1);

  till.session.add("refund", {2, 5});
  CHECK(till.firings_after_edit(
            R"(: order ~ {"id": id}  r := <<sum(collect(refund ~ [id, n] --> n))>> --> net :+ [id, r])") == 1);
  CHECK(facts(till.session, "net") == "[2,5]");
}

TEST_CASE("An edit remembers the occasions of a fact that overlays have changed many times") {
  const auto rules = [](const std::string& more) {
    return Rules::parse(R"(rule take once: stock ~ s  line ~ n )" + more + R"( --> s :+ {"left": <<s.left - 1>>})");
  };
  Session session(rules(""));
  session.add("stock", boost::json::object{{"left", 20}});
  session.add("open", true);
  for (int line = 0; line < 20; ++line) session.add("line", line);
  session.run();
  session.reload(rules("open ~ true"));
  CHECK(facts(session, "stock") == R"({"left":0})");
}

RulesOptions taxing_at(int percent, const std::string& version, int& calls) {
  const auto tax = [percent, &calls](std::span<const boost::json::value> arguments) {
    ++calls;
    return boost::json::value(arguments[0].as_int64() * percent / 100);
  };
  return {.functions = {{"tax", 1, tax, version}}};
}

TEST_CASE("What rests on a host function is derived again, unless its version is the same") {
  const std::string text = GENERATE("rule r: net ~ n --> tax := <<tax(n)>>",
                                    "transform t: n --> <<map(tax, [n])[0]>>  rule r: net ~ n --> tax := <<t(n)>>");
  const auto [first, second] = GENERATE(table<std::string, std::string>({{"", ""}, {"1", "2"}, {"", "1"}, {"1", ""}}));
  const ScratchFolder folder;
  int calls = 0;
  Session session(Rules::parse(text, "r", taxing_at(10, first, calls)), folder / "db");
  session.add("net", 100);
  session.add("net", 200);
  session.run();

  const RulesOptions corrected = taxing_at(25, second, calls);
  CHECK_NOTHROW(verify_store(folder / "db", {}, corrected));
  SECTION("by new rules") { session.replace_rules(Rules::parse(text, "r", corrected)); }
  SECTION("by opening with rules") { session = Session(Rules::parse(text, "r", corrected), folder / "db"); }
  SECTION("by opening with the stored rules") { session = Session::open(folder / "db", {}, corrected); }
  session.remove("net", 100);
  session.run();
  CHECK(facts(session, "tax") == "50");
  CHECK_NOTHROW(verify_store(folder / "db", {}, corrected));

  calls = 0;
  session.run();
  if (!second.empty()) Session::open(folder / "db", {}, corrected).run();
  CHECK(calls == 0);
}

TEST_CASE("No action fires again for a corrected function, and each does for a change that comes with it") {
  const std::string text = GENERATE(as<std::string>(), R"(kind due key "id")", "") + R"(
      kind order key "id"
      rule due: order ~ {"id": id, "net": n} --> due := {"id": id, "tax": <<tax(n)>>}
      rule charge: due ~ {"id": id, "tax": t}  <<tax(t) >= 0>> --> charged :+ [id, t])";
  const ScratchFolder folder;
  int calls = 0;
  const auto order_at = [&](int percent, int id, int net) {
    Session session(Rules::parse(text, "r", taxing_at(percent, "", calls)), folder / "db");
    session.add("order", {{"id", id}, {"net", net}});
    session.run();
    return facts(session, "charged");
  };
  CHECK(order_at(10, 1, 100) == "[1,10]");
  CHECK(order_at(10, 1, 200) == "[1,10] [1,20]");
  CHECK(order_at(25, 2, 100) == "[1,10] [1,20] [2,25]");
  CHECK(order_at(50, 1, 400) == "[1,10] [1,20] [1,200] [2,25]");
}

TEST_CASE("Sessions with different bodies of a function leave no fact of the other's behind") {
  const ScratchFolder folder;
  int calls = 0;
  const char* const text = "rule r: net ~ n --> tax := <<tax(n)>>";
  Session older(Rules::parse(text, "r", taxing_at(10, "", calls)), folder / "db");
  Session newer(Rules::parse(text, "r", taxing_at(25, "", calls)), folder / "db");
  newer.run();
  older.add("net", 100);
  older.run();
  newer.remove("net", 100);
  newer.run();
  CHECK(newer.kinds().empty());
}

}  // namespace
}  // namespace jertl::shown
