// The examples by which jertl 0.1.3 introduces the mini-language, which must keep their meaning.
#include <catch2/catch.hpp>

#include "tests/engine/oneshot/answers.hpp"

namespace jertl::answers {

TEST_CASE("A match verifies a structure and selects from it") {
  const Matcher matcher(R"({"title": title, "MPAA rating": "PG"})");
  const auto match = matcher.match({{"title", "Pinocchio"}, {"MPAA rating", "PG"}});
  REQUIRE(match);
  CHECK(match->bindings().at("title") == "Pinocchio");
  CHECK_FALSE(matcher.match({{"title", "Alien"}, {"MPAA rating", "R"}}));
}

TEST_CASE("A fill puts each variable's value in its place") {
  const Filler filler(R"({"name": name, "age": age, "status": status})");
  CHECK(to_json(filler.fill({{"name", "Ray"}, {"age", 66}, {"status", "employed"}})) ==
        R"({"name":"Ray","age":66,"status":"employed"})");
  CHECK_THROWS_AS(Filler("[x]").fill(), RulesError);
}

TEST_CASE("A transform fills its template from what it matched") {
  const boost::json::value ray = {{"name", "Ray"}, {"age", 66}, {"status", "employed"}};
  const auto filled = [&](const char* transform) { return to_json(Transformer(transform).transform(ray)->filled()); };
  CHECK(filled(R"({"status": "employed", **the_rest} --> {"status": "retired", **the_rest})") ==
        R"({"status":"retired","name":"Ray","age":66})");
  CHECK(filled(R"({"name": name, "status": "employed"} --> {"name": name, "status": "retired"})") ==
        R"({"name":"Ray","status":"retired"})");
}

TEST_CASE("A collation verifies a relationship between values") {
  const Collator supervises(R"(
      supervisor ~ {"underlings": [*_, name, *_]}
      employee   ~ {"name": name})");
  const auto jeff = parse_json(R"({"name": "Jeff", "underlings": ["Jimmy", "Johnny", "Jeremy", "Joe"]})");
  CHECK(supervises.collate({{"supervisor", jeff}, {"employee", object_of(R"({"name": "Jeremy"})")}}));
  CHECK_FALSE(supervises.collate({{"supervisor", jeff}, {"employee", jeff}}));
}

TEST_CASE("A rule infers once for each way that its conditions match") {
  CHECK(inferences(R"(
            // Joins each film to its rating.
            movies       ~ [*_, {"title": title, "MPAA rating": rating},        *_]
            MPAA_ratings ~ [*_, {"rating": rating, "explanation": explanation}, *_]
            -->
            movie := {"title": title, "contents": explanation})",
                   R"({"movies": [{"title": "Toy Story", "MPAA rating": "G"},
                                  {"title": "South Park", "MPAA rating": "NC-17"}],
                       "MPAA_ratings": [{"rating": "G", "explanation": "mild"}, {"rating": "R", "explanation": "strong"},
                                        {"rating": "NC-17", "explanation": "adult"}]})") ==
        R"({"movie":{"title":"Toy Story","contents":"mild"}} {"movie":{"title":"South Park","contents":"adult"}})");
}

TEST_CASE("A target must be bound and the name of a fill must not be") {
  const char* rule = R"(employee ~ {"name": name, "status": "employed"} --> retiree := {"name": name})";
  CHECK(inferences(rule, R"({"employee": {"name": "Ray", "status": "employed"}})") == R"({"retiree":{"name":"Ray"}})");
  CHECK_THROWS_AS(inferences(rule, "{}"), RulesError);
  CHECK_THROWS_AS(inferences(rule, R"({"employee": 1, "retiree": 2})"), RulesError);
}

TEST_CASE("A string in single quotes does not compile") { CHECK_THROWS_AS(Matcher("'a string'"), RulesError); }

TEST_CASE("Literals, variables, arrays and objects match as the mini-language defines") {
  const auto [pattern, value, expected] = GENERATE(table<std::string, std::string, std::string>({
      {"true", "true", "{}"},
      {"false", "false", "{}"},
      {"null", "null", "{}"},
      {"4", "4.0", ""},
      {"4", "4", "{}"},
      {R"("a string")", R"("a string")", "{}"},
      {"x", "true", R"({"x":true})"},
      {"[x, x]", "[false, false]", R"({"x":false})"},
      {"[x, x]", "[4, 4.0]", ""},
      {"[_, _, _]", "[1, 2, 3]", "{}"},
      {R"([1, 2.0, true, null, "string"])", R"([1, 2.0, true, null, "string"])", "{}"},
      {"[*before, 3, *after]", "[1, 2, 3, 4]", R"({"before":[1,2],"after":[4]})"},
      {"[*x, y, *x]", "[1, 2, 3, 4, 1, 2, 3]", R"({"x":[1,2,3],"y":4})"},
      {"[*x, x]", "[1, 2, 3, [1, 2, 3]]", R"({"x":[1,2,3]})"},
      {"[*before, x, *after]", "[1, 2, 3, 4]",
       R"({"before":[],"x":1,"after":[2,3,4]} {"before":[1],"x":2,"after":[3,4]} )"
       R"({"before":[1,2],"x":3,"after":[4]} {"before":[1,2,3],"x":4,"after":[]})"},
      {"[*_, x, *_]", "[1, 2, 3, 4]", R"({"x":1} {"x":2} {"x":3} {"x":4})"},
      {R"({"integer": 1, "boolean": true, "anything": anything, "list": [*list]})",
       R"({"integer": 1, "boolean": true, "anything": {"inner": "object"}, "list": ["a", "list"]})",
       R"({"anything":{"inner":"object"},"list":["a","list"]})"},
      {R"({"x": x, "y": y, **double_splat})", R"({"x": 1, "y": 2, "z": 3, "name": "Harry"})",
       R"({"x":1,"y":2,"double_splat":{"z":3,"name":"Harry"}})"},
      {R"([{"x": x, **double_splat}, {"y": y, **double_splat}])",
       R"([{"x": 1, "z": 3, "name": "Harry"}, {"y": 2, "z": 3, "name": "Harry"}])",
       R"({"x":1,"double_splat":{"z":3,"name":"Harry"},"y":2})"},
      {R"({"x": x, **_})", R"({"x": 1, "z": 3})", R"({"x":1})"},
      {"[x] // [y]", "[1]", R"({"x":1})"},
  }));
  CAPTURE(pattern, value);
  CHECK(matches(pattern, value) == expected);
}

}  // namespace jertl::answers
