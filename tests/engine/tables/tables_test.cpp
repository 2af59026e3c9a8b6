// Decision tables through the library: sheets in bounds, stores, and explanations.
#include <catch2/catch.hpp>
#include <fstream>

#include "engine/api/tooling.hpp"
#include "jertl/jertl.hpp"
#include "jertl/testing.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl {
namespace {

constexpr const char* kFees = R"(table fee first: kg --> fee
    | <= 2    | 3 |
    | (2..30] | 5 |
transform by_way_of: p --> <<fee(p).fee>>
)";

Session with_parcels(const std::string& rules) {
  Session session(Rules::parse(kFees + rules, "r.jertl"));
  for (const int kg : {1, 7, 31}) session.add("parcel", {{"id", kg}, {"kg", kg}});
  session.run();
  return session;
}

TEST_CASE("A sheet is bound by the options that bind imports") {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder / "inside");
  std::ofstream(folder / "fee.csv") << "kg,fee\n-,1\n";
  const std::string name = folder / "inside/r.jertl";
  const char* text = R"(table fee: kg --> fee from "../fee.csv")";
  CHECK(Rules::parse(text, name, {.import_root = folder / "."}).warnings().empty());
  CHECK_THROWS_WITH(Rules::parse(text, name, {.import_root = folder / "inside"}), Catch::Contains("outside"));
  CHECK_THROWS_WITH(Rules::parse(text, name, {.allow_imports = false}), Catch::Contains("not allowed"));
}

TEST_CASE("A new sheet derives again only what calls its table") {
  const ScratchFolder folder;
  std::map<std::int64_t, int> calls;
  const HostFunction seen{"seen", 1,
                          [&](std::span<const boost::json::value> arguments) {
                            ++calls[arguments[0].as_int64()];
                            return arguments[0];
                          },
                          "1"};
  const auto run_with = [&](const char* sheet) {
    std::ofstream(folder / "a.csv") << sheet;
    std::ofstream(folder / "b.csv") << "kg,fee\n-,<<seen(20)>>\n";
    Session session(Rules::parse(R"(table a: kg --> fee from "a.csv"  table b: kg --> fee from "b.csv"
                                    rule one: parcel ~ p --> first := <<a(p).fee>>
                                    rule two: parcel ~ p --> second := <<b(p).fee>>)",
                                 folder / "r.jertl", {.functions = {seen}}),
                    folder / "db");
    session.add("parcel", {{"kg", 1}});
    calls.clear();
    session.run();
    return to_json(session.facts("first").at(0));
  };
  CHECK(run_with("kg,fee\n-,<<seen(10)>>\n") == "10");
  CHECK(calls.contains(20));
  CHECK(run_with("kg,fee\n-,<<seen(11)>>\n") == "11");
  CHECK_FALSE(calls.contains(20));
}

TEST_CASE("A proof names the row that decided, wherever the table is called") {
  const std::string rule = GENERATE("parcel ~ p --> price := [<<p.id>>, <<fee(p).fee>>]",
                                    "parcel ~ p  f := <<by_way_of(p)>> --> price := [<<p.id>>, f]",
                                    "parcel ~ <<fee(@).fee == 5>> --> price := [7, 5]",
                                    "parcel ~ p  (<<p.id == 0>>) or (<<fee(p).fee == 5>>) --> price := [7, 5]");
  CAPTURE(rule);
  const Proof proof = with_parcels("rule r: " + rule).why("price ~ [7, _]");
  const std::vector<Proof::Decision>& decisions = proof.steps.at(proof.asked.at(0)).decisions;
  REQUIRE(decisions.size() == 1);
  CHECK(to_json(decisions[0].inputs) == R"({"kg":7})");
  REQUIRE(decisions[0].rows.size() == 1);
  CHECK(decisions[0].rows[0].index == 1);
  CHECK_THAT(proof.to_text(), Catch::Contains("| (2..30] | 5 |  (r.jertl:3)"));
  CHECK_THAT(proof.to_json(), Catch::Contains(R"("rows":[{"index":1,"file":"r.jertl","line":3,)"));
  CHECK_THAT(proof.to_dot(), Catch::Contains("r.jertl:3"));
}

TEST_CASE("Why-not names the nearest row and the cell that failed") {
  const std::string rule =
      GENERATE(R"(parcel ~ p --> price := {"id": <<p.id>>, "fee": <<fee(p).fee>>})",
               R"(parcel ~ p<<{"id": id}>>  r := <<fee(p)>>  r ~ {"fee": f} --> price := {"id": id, "fee": f})",
               R"(parcel ~ p<<{"id": id}>>  r := <<fee(p)>>  <<r != null>> --> price := {"id": id, **r})",
               R"(parcel ~ p --> price := {"id": <<p.id + 0>>, "fee": <<by_way_of(p)>>})");
  CAPTURE(rule);
  const Session session = with_parcels("rule r: " + rule);
  CHECK_THAT(session.why_not(R"(price ~ {"id": 31, "fee": 5})").value().to_text(),
             Catch::Contains("no row fits") && Catch::Contains("kg is 31, which fails `(2..30]`"));
  CHECK_THAT(session.why_not(R"(price ~ {"id": 7, "fee": 3})").value().to_text(),
             Catch::Contains("the row at r.jertl:3 gives") && Catch::Contains("kg is 7, which fails `<= 2`"));
}

TEST_CASE("Coverage counts the rows that decided, not those that a failed test's explanation tried") {
  const TestReport report =
      run_tests(Rules::parse(kFees + std::string(R"(test wrong: --> <<fee({"kg": 1}).fee == 5>>)"), "r.jertl"));
  CHECK_THAT(report.tests.at(0).obstacle.value().to_text(), Catch::Contains("fails `(2..30]`"));
  REQUIRE(report.rows.size() == 2);
  CHECK(report.rows[0].reached);
  CHECK_FALSE(report.rows[1].reached);
}

TEST_CASE("The tools see a table's cells, and the rules that call it") {
  const Rules rules = Rules::parse(kFees + std::string("rule r: parcel ~ p --> price := <<by_way_of(p)>>"), "r.jertl");
  CHECK(tooling::tables(rules).at(0).rows.at(1).cells == std::vector<std::string>{"(2..30]", "5"});
  CHECK_THAT(tooling::draw_graph(rules), Catch::Contains(R"(fee\nfirst, 2 rows)") && Catch::Contains("t0 -> r0"));
}

TEST_CASE("An editor knows a table, and shows the mistakes of its sheet at the path") {
  const ScratchFolder folder;
  std::ofstream(folder / "fee.csv") << "kg,fee\n< 1,3\n> 1,4\n";
  const std::string path = folder / "r.jertl";
  const lang::Document document = tooling::open_document(
      path, {{path, "table fee: kg --> fee from \"fee.csv\"\nrule r: parcel ~ p --> price := <<fee(p)>>"}});
  REQUIRE(document.findings().size() == 1);
  CHECK(document.findings()[0].region.begin.character == 27);
  CHECK_THAT(document.findings()[0].text, Catch::Contains("fee.csv:3: no row"));
  CHECK(document.outline().at(0).role == lang::Role::table);
  CHECK(document.definitions({1, 35}).at(0).begin.character == 6);
  CHECK_THAT(document.definitions({0, 30}).at(0).file, Catch::EndsWith("fee.csv"));
  CHECK_THAT(document.describe({1, 35}), Catch::Contains("table fee: kg --> fee"));
}

}  // namespace
}  // namespace jertl
