// Constants in rules, queries, one-shot operations and stores.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "tests/engine/oneshot/answers.hpp"
#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

constexpr const char* kConstants = R"(
  const TOP: <<twice(LOW)>>
  transform twice: n --> <<n * FACTOR>>
  const FACTOR: 2
  const LOW: 5
  const HOME: {"y": 0, "x": <<LOW - 5>>}
  const ON_AXIS: {"y": 0}
  const CODES: ["DE", "FR"]
)";

std::string refusal_of(const std::string& rules) {
  return failure<RulesError>([&] { Rules::parse(rules); });
}

TEST_CASE("A constant in a pattern matches the same value and no other") {
  Session session(Rules::parse(std::string(kConstants) + R"(
    rule number: thing ~ TOP --> found := ["number", TOP]
    rule object: thing ~ t<<{"at": HOME}>> --> found := ["object", t]
    rule splat:  thing ~ [*CODES, last] --> found := ["splat", last]
    rule rest:   thing ~ {"at": {"z": z, **HOME}} --> found := ["rest", z]
    rule target: CODES ~ [*_, code, *_]  not thing ~ code --> found := ["target", code]
    rule either: thing ~ n<<LOW | FACTOR>> --> found := ["either", n]
    rule named:  thing ~ [LOW<<@ > 1>>] --> found := ["named"])"));
  const auto things = parse_json(R"([10, 10.0, 2, "DE", [5], [6], ["DE", "FR", 1], ["FR", "DE", 2],
                                     {"at": {"x": 0, "y": 0}}, {"at": {"x": 0, "y": 0, "z": 3}}])");
  for (const auto& thing : things.as_array()) session.add("thing", thing);
  session.run();
  CHECK(facts(session, "found") == R"(["either",2] ["named"] ["number",10] ["object",{"at":{"y":0,"x":0}}] )"
                                   R"(["rest",3] ["splat",1] ["target","FR"])");
  CHECK(listed(session.query("thing ~ code<<code in CODES>>")) == R"({"code":"DE"})");
  CHECK(listed(session.query("thing ~ n<<n == FACTOR>>")) == R"({"n":2})");
  CHECK_THAT(failure<RulesError>([&] {
               session.query("thing ~ LOW", {{"LOW", 1}});
             }),
             Catch::Contains("is a constant"));
}

TEST_CASE("A constant is a key, and replaces in an overlay as a variable does") {
  Session session(Rules::parse(std::string(kConstants) + R"(
    kind pin key "id"
    rule move once: LOW@pin ~ _ --> LOW@pin :+ {"at": ON_AXIS})"));
  session.add("pin", parse_json(R"({"id": 5, "at": {"x": 1, "y": 1}})"));
  session.run();
  CHECK(facts(session, "pin") == R"({"id":5,"at":{"y":0}})");
}

TEST_CASE("One-shot operations know a module's constants, and do not list them as bindings") {
  const ProcessorOptions options{.module = Rules::parse(kConstants)};
  CHECK(answers::value_of("[HOME, TOP / 3 * 3, HOME.x, twice(1)]", options) == R"([{"y":0,"x":0},10.0,0,2])");
  CHECK(answers::matches("[*_, LOW, next, *_]", "[1, 5, 7]", options) == R"({"next":7})");
}

TEST_CASE("A constant that cannot be worked out is an error of the rules") {
  CHECK_THAT(refusal_of("const A: <<1 / 0>>  const B: <<[] + A>>  const C: <<upper(1)>>"),
             Catch::Contains("constant `A`") && !Catch::Contains("constant `B`") && Catch::Contains("constant `C`"));
  CHECK_THAT(refusal_of("const A: <<f(1)>>  transform f: n --> <<g(n)>>  transform g: n --> A"),
             Catch::Contains("A -> g -> A"));
  CHECK_THAT(refusal_of("const A: <<f(1)>>  transform f: n --> <<f(n)>>"), Catch::Contains("nest"));
  CHECK_THAT(refusal_of("const A: <<range(0, 10 ^ 15)>>"), Catch::Contains("memory"));
  CHECK_THAT(refusal_of(R"(const A: <<reduce([a, _] --> [a, a], range(0, 60), fixed(1, 100000))>>)"),
             Catch::Contains("64 MB"));
}

TEST_CASE("An error in a guard within a constant fails that match, with a warning") {
  const Rules rules = Rules::parse(R"(const BIG: <<filter(n<<n > 1>>, [1, "two", 3])>>)");
  CHECK(answers::value_of("BIG", {.module = rules}) == "[3]");
  REQUIRE(rules.warnings().size() == 1);
  CHECK(rules.warnings()[0].message == R"(cannot work out "two" > 1)");
}

TEST_CASE("A misspelt field of a constant gets a warning") {
  const Rules rules = Rules::parse(R"(const FEES: {"gold": 1}  rule r: --> fee := <<[FEES.glod, FEES.tin ?? 0]>>)");
  REQUIRE(rules.warnings().size() == 1);
  CHECK(rules.warnings()[0].hints.at(0) == "did you mean `gold`?");
}

TEST_CASE("A store derives again when only a constant has changed, and fires nothing twice") {
  const auto rules_with = [](int least) {
    return Rules::parse(fmt::format(R"(
      const LEAST: {}
      const LIMIT: <<LEAST * 10>>
      matcher large: <<@ >= LIMIT>>
      rule big:  order ~ n<<large>> --> big := n
      rule note: order ~ n<<n >= LIMIT>> --> noted :+ [n, LEAST])",
                                    least));
  };
  const ScratchFolder folder;
  {
    Session session(rules_with(2), folder / "db");
    session.add("order", 15);
    session.add("order", 25);
    session.run();
    CHECK(facts(session, "big") == "25");
  }
  Session session(rules_with(1), folder / "db");
  session.run();
  CHECK(facts(session, "big") == "15 25");
  CHECK(facts(session, "noted") == "[15,1] [25,2]");
}

}  // namespace
}  // namespace jertl::shown
