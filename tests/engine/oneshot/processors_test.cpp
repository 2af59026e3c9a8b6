// The processors' results, conditions, overlays, warnings and text streams.
#include <unistd.h>

#include <catch2/catch.hpp>
#include <fstream>
#include <sstream>
#include <thread>

#include "tests/engine/oneshot/answers.hpp"

namespace jertl::answers {
namespace {

/// A job whose one file holds `text`, for as long as this lives.
struct JobOnText : TextJob {
  JobOnText(const std::string& text, TextJob settings) : TextJob(std::move(settings)) {
    files = {std::filesystem::temp_directory_path() / ("jertl-text-job-" + std::to_string(getpid()))};
    std::ofstream(files.front()) << text;
  }
  JobOnText(const JobOnText&) = delete;
  JobOnText& operator=(const JobOnText&) = delete;
  ~JobOnText() { std::filesystem::remove(files.front()); }
};

std::string transformed(const char* transform, const std::string& text, const TextJob& job) {
  std::ostringstream out;
  Transformer(transform).transform_text(JobOnText(text, job), out);
  return out.str();
}

std::string trace_of(const char* pattern, const std::string& text) {
  std::string trace;
  std::ostringstream out;
  const auto keep = [&](std::string_view line) { trace.append(line) += '\n'; };
  Matcher(pattern).match_text(JobOnText(text, {.trace = keep}), out);
  return trace;
}

}  // namespace

TEST_CASE("What was matched is the pattern filled with the parts that it took") {
  const Matcher matcher(R"({"a": [*_, {"n": <<@ > 1>>}, *_], "b": _})");
  CHECK(listed(matcher.match_all(parse_json(R"({"c": 0, "b": 9, "a": [{"n": 2, "z": 0}, {"n": 3, "z": 0}]})")),
               &Match::matched) == R"({"a":[{"n":2},{"n":3,"z":0}],"b":9} {"a":[{"n":2,"z":0},{"n":3}],"b":9})");
  const auto inference =
      Rule(R"(a ~ {"k": b}  b ~ [x, *_] --> y := x)").infer(object_of(R"({"a": {"k": [1], "z": 0}})"));
  REQUIRE(inference);
  CHECK(to_json(inference->matches()) == R"({"a":{"k":[1]},"b":[1]})");
  CHECK(to_json(inference->bindings()) == R"({"a":{"k":[1],"z":0},"b":[1],"x":1})");
}

TEST_CASE("A range finds each result only when it is reached and outlives its processor") {
  auto results = Transformer("[*_, x, *_] --> <<6 / x>>").transform_all(parse_json("[3, 0]"));
  auto result = results.begin();
  CHECK(result->filled() == 2.0);
  CHECK_THROWS_AS(++result, RunError);
}

TEST_CASE("A call's bindings hide the processor's own for that call alone") {
  const Filler filler("[a, b]", {.bindings = {{"a", 1}}});
  CHECK(to_json(filler.fill({{"b", 2}, {"a", 3}})) == "[3,2]");
  CHECK(to_json(filler.fill({{"b", 4}})) == "[1,4]");
  CHECK(matches("[a, *_]", "[2]", {.bindings = {{"a", 1}}}).empty());
}

TEST_CASE("A fault that no binding could mend is found when the processor is made") {
  CHECK_THROWS_AS(Filler("[x,"), RulesError);
  CHECK_THROWS_AS(Collator("x ~ [<<lenght(@)>>]"), RulesError);
  CHECK_THROWS_AS(Transformer("x --> y"), RulesError);
}

TEST_CASE("A value that is not JSON is refused and the processor stays usable") {
  const Matcher matcher("x");
  CHECK_THROWS_AS(matcher.match(std::numeric_limits<double>::infinity()), InputError);
  CHECK(matcher.match(1));
}

TEST_CASE("Threads share one processor") {
  const Transformer transformer(R"([n] --> <<to_string(n) + "!">>)");
  std::array<int, 4> right{};
  std::vector<std::jthread> threads;
  for (int& count : right) {
    threads.emplace_back([&] {
      for (int n = 0; n < 500; ++n) {
        count += transformer.transform(boost::json::array{n})->filled().as_string() == std::to_string(n) + "!" ? 1 : 0;
      }
    });
  }
  threads.clear();
  CHECK(right == std::array{500, 500, 500, 500});
}

TEST_CASE("Conditions run from left to right with not, exists and or") {
  const auto found = [](const std::string& conditions) {
    return inferences(conditions + " --> r := x", R"({"a": [1, 2, 3], "b": [2, 2]})");
  };
  CHECK(found("a ~ [*_, x, *_]  not b ~ [*_, x, *_]") == R"({"r":1} {"r":3})");
  CHECK(found("a ~ [*_, x, *_]  exists b ~ [*_, x, *_]") == R"({"r":2})");
  CHECK(found("(a ~ [x, *_]) or (b ~ [*_, y, *_]  x := <<y * 5>>)") == R"({"r":1} {"r":10} {"r":10})");
  CHECK(found("a ~ [*x, _, *_]  <<len(x) == 2>>") == R"({"r":[1,2]})");
  CHECK(found("a ~ [x, *_]  not (y := <<x / 0>>)") == R"({"r":1})");
}

TEST_CASE("An error in a guard fails the match with one warning for its place") {
  const Matcher matcher("[*_, <<@ > 1>>, *_]", {.name = "p"});
  CHECK(listed(matcher.match_all(parse_json(R"(["a", 2, "b"])")), &Match::bindings) == "{}");
  REQUIRE(matcher.warnings().size() == 1);
  CHECK_THAT(matcher.warnings()[0].text, Catch::StartsWith("p:1:8: warning") && Catch::Contains(R"("a" > 1)"));
  CHECK_THROWS_AS(matches("<<@ > 1>>", R"("a")", {.options = {.strict = true}}), RunError);
}

TEST_CASE("Overlays merge written braces, splice at the anonymous splat, and remove what matches") {
  const auto [setters, old, expected] = GENERATE(table<std::string, std::string, std::string>({
      {R"(x :+ {"a": {"b": 1}, "c": [0, *_]})", R"({"c": null, "a": {"z": 0}})", R"({"c":[0],"a":{"z":0,"b":1}})"},
      {R"(x :+ {"a": <<{"b": 1}>>, "c": {"d": 1}})", R"({"a": {"z": 0}, "c": 5})", R"({"a":{"b":1},"c":{"d":1}})"},
      {"x :+ [*_, *x]  x :+ [<<len(x)>>, *_]", "[7]", "[1,7,7]"},
      {R"(x :- {"a": 1, "b": 1, "c": {"d": _}, "e": {}})", R"({"a": 1, "b": 2, "c": 3, "e": {"f": 0}})",
       R"({"b":2,"c":3})"},
      {R"(x :- {"n": v, "xs": [*_, v, *_]})", R"({"n": 1, "xs": [1, 2, 1]})", R"({"xs":[2]})"},
      {R"(x :- {"n": v, "xs": [*_, <<@ > v>>, *_]})", R"({"xs": [1]})", R"({"xs":[1]})"},
      {"x :- _", "1", "null"},
  }));
  CAPTURE(setters);
  CHECK(inferences("--> " + setters, R"({"x": )" + old + "}") == R"({"x":)" + expected + "}");
}

TEST_CASE("An error in an overlay fails the run") {
  CHECK_THROWS_WITH(inferences("--> x :+ [*_, 1]", R"({"x": 5})"), Catch::Contains("5 is not an array"));
  CHECK_THROWS_AS(inferences("--> x :- [*_, <<@ > 1>>, *_]", R"({"x": ["a"]})"), RunError);
}

TEST_CASE("A text job writes a line for each match or the document edited") {
  CHECK(transformed("[*_, x, *_] --> x", "[1, 2] 3 [4]", {}) == "1\n4\n");
  CHECK(transformed("[*_, x, *_] --> x", "[1, 2] 3 [4]", {.all = true, .edit = true}) == "1\n2\n3\n4\n");
  CHECK(transformed("[x] --> x", R"({"a": [[1], 2], "b": [3]})", {.at = ".a[]", .edit = true}) ==
        "{\"a\":[1,2],\"b\":[3]}\n");
  CHECK_THROWS_AS(transformed("x --> x", "[1]", {.at = ".[]", .all = true, .edit = true}), InputError);
}

TEST_CASE("A text job writes what it found before a failure and names the line") {
  std::ostringstream out;
  CHECK_THROWS_WITH(Transformer("x --> <<4 / x>>").transform_text(JobOnText("2\n0\n1\n", {}), out),
                    Catch::Contains("division of 4 by zero") && Catch::EndsWith(":2"));
  CHECK(out.str() == "2.0\n");
}

TEST_CASE("A long stream keeps its order and its constants on any number of threads") {
  std::string input;
  std::string expected;
  for (int n = 0; n < 40'000; ++n) {
    input += R"({"k)" + std::to_string(n) + R"(": 0.5, "n": )" + std::to_string(n) + "}\n";
    expected += R"({"of":["a"],"n":)" + std::to_string(n) + "}\n";
  }
  std::ostringstream out;
  const Transformer transformer(R"({"n": n} --> {"of": ["a"], "n": n})", {.options = {.threads = GENERATE(1U, 3U)}});
  CHECK(transformer.transform_text(JobOnText(input, {}), out) == 40'000);
  CHECK((out.str() == expected));
}

TEST_CASE("A trace shows each step and where the best attempt failed") {
  const std::string trace = trace_of(R"([*_, {"id": n, "ok": true}, *_])", R"([5, {"id": 1, "ok": false}, {}])");
  CHECK_THAT(trace, Catch::Contains("BIND_VARARGS _") && Catch::Contains("`*_` widens to 2") &&
                        Catch::Contains("n = 1") && Catch::Contains("failed at <pattern>:1:22") &&
                        Catch::EndsWith("= false is not true\n"));
}

}  // namespace jertl::answers
