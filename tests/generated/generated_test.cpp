// Calls the code that `jertl compile` writes for staff.jertl.
#include <catch2/catch.hpp>

#include "staff.jertl.hpp"

namespace {

namespace staff = jertl::modules::staff;
using jertl::parse_json;

TEST_CASE("A built-in matcher or transform is a function, an imported one too") {
  CHECK(staff::delete_(parse_json(R"({"left": true})")).has_value());
  CHECK_FALSE(staff::delete_(parse_json("{}")).has_value());
  CHECK(jertl::to_json(staff::salary(parse_json(R"({"hourly": 20})")).value()) == "36000");
  CHECK_FALSE(staff::salary(nullptr).has_value());
}

TEST_CASE("A built-in table is a function, and needs its sheet no more") {
  CHECK(jertl::to_json(staff::band(parse_json(R"({"salary": 50000})"))) == R"({"name":"senior"})");
  CHECK(staff::band(parse_json("{}")).is_null());
}

TEST_CASE("Text survives being built into a program") {
  CHECK(jertl::to_json(staff::rules_(nullptr).value()) == "\"*/ )\\\" \\\\ ?\?/ é \\u0000 {name}\"");
}

TEST_CASE("A built-in collate on values gives every match") {
  std::string names;
  for (const jertl::Collation& match : staff::best_paid(parse_json(
           R"({"employees": [{"name": "a", "salary": 9}, {"name": "b", "salary": 2}, {"name": "c", "salary": 9}]})"))) {
    names += match.bindings().at("name").as_string();
  }
  CHECK(names == "ac");
}

TEST_CASE("Built-in rules run in a session, which a built-in collate asks") {
  jertl::Session session(staff::rules());
  session.add("grade", parse_json(R"({"id": "b", "year": 2024, "salary": 30000})"));
  session.run();
  const auto found = staff::salary_(session, "b", 2024);
  REQUIRE(found.size() == 1);
  CHECK(jertl::to_json(found[0].at("amount")) == "2500.0");
}

}  // namespace
