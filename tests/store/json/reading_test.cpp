// JSON is read exactly or refused with its place and cause, wherever the input is cut into pieces.
#include <catch2/catch.hpp>
#include <fstream>
#include <map>
#include <random>

#include "tests/scratch_folder.hpp"
#include "tests/store/json/readings.hpp"

namespace jertl::store::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;

std::string respelled(const std::string& text) {
  return text_or_fault([&] {
    Pool pool(Pool::Mode::plain);
    Budget budget;
    return to_json(pool, parse_json(text, "input", 1, pool, budget));
  });
}

std::string stream_of(const std::string& text, const std::string& path = ".", std::size_t step = 1 << 16) {
  return text_or_fault([&] { return streamed(Trickle(text, step).input(), path); });
}

std::string random_json(std::mt19937& random, int depth) {
  const std::vector<std::string> scalars{
      "null",  "true",  "-7",     "4294967296",           "-9223372036854775808",   "2.5",
      "1e300", R"("")", R"("a")", R"("é\n\ud83d\ude00")", R"("longer than a word")"};
  const unsigned sort = depth == 0 ? 0 : random() % 4;
  if (sort == 0) return scalars[random() % scalars.size()];
  if (sort == 1) return '"' + std::to_string(random() % 5000) + '"';
  std::string members;
  for (unsigned count = random() % 5; count > 0; --count) {
    if (sort == 3) members += "\"k" + std::to_string(random() % 6) + "\": ";
    members += random_json(random, depth - 1) + (count == 1 ? "" : (random() % 8 == 0 ? ",\n" : ", "));
  }
  return sort == 2 ? '[' + members + ']' : '{' + members + '}';
}

std::string random_documents(std::size_t bytes) {
  std::mt19937 random(1);
  std::string text;
  while (text.size() < bytes) text += random_json(random, 5) + '\n';
  return text;
}

}  // namespace

TEST_CASE("Numbers are read exactly and written in their shortest form") {
  CHECK(respelled("[-9223372036854775808, 18446744073709551615, -0, 1073741824]") ==
        "[-9223372036854775808,18446744073709551615,0,1073741824]");
  CHECK(respelled("[1E2, 0.0001, 0.00001, 1e16, 9999999999999998.0, -0.0, 0e400, 1e-400]") ==
        "[100.0,0.0001,1e-05,1e+16,9999999999999998.0,-0.0,0.0,0.0]");
  CHECK(respelled("[2.2250738585072011e-308, 9007199254740993.0, 9007199254740993.0000000000000000001]") ==
        "[2.225073858507201e-308,9007199254740992.0,9007199254740994.0]");
}

TEST_CASE("A number out of range is refused") {
  CHECK_THAT(respelled("[1, 18446744073709551616]"),
             StartsWith("1:5: the integer 18446744073709551616 is out of range"));
  CHECK_THAT(respelled("-9223372036854775809"), Contains("out of range"));
  CHECK_THAT(respelled("1e400"), Contains("too large for a float"));
}

TEST_CASE("Keys keep their order, the last of two equal keys wins, and control characters are written as escapes") {
  CHECK(respelled(R"({"b": 1, "a": 2, "b": 3})") == R"({"b":3,"a":2})");
  CHECK(respelled(R"("\u001b[31m\u0000\u009b\/\u00e9")") == R"("\u001b[31m\u0000\u009b/é")");
}

TEST_CASE("A mistake in JSON is named, with its line and column") {
  const auto [text, fault] = GENERATE(table<std::string, std::string>({
      {"{\"a\": 1}\n{\"é\": }", "2:7: expected a value, found `}`"},
      {"[1, 2,]", "1:7: JSON allows no comma before `]`"},
      {"{'a': 1}", "1:2: JSON needs the straight double quote"},
      {"{“a”: 1}", "1:2: JSON needs the straight double quote"},
      {"{a: 1}", "1:2: expected a key in double quotes, found `a`"},
      {"[NaN]", "1:2: expected a value, found `NaN`"},
      {"007", "1:1: `007` is not a JSON number"},
      {"// note\n1", "1:1: JSON has no comments"},
      {"[\"a\nb\"]", "1:4: a string is not closed"},
      {R"("C:\data")", "1:5: JSON has no such escape"},
      {"\"caf\xE9 au lait\"", "1:5: the text is not UTF-8"},
      {"{\"a\": 1\n{\"a\": 2}", "2:1: expected `,` or `}`, found `{` (in the value that starts on line 1)"},
      {"[1, 2", "1:6: the text ends before an array is closed"},
  }));
  CHECK_THAT(stream_of(text), StartsWith(fault));
  CHECK_THAT(stream_of(R"("\ud83d x")"), Contains("surrogate"));
}

TEST_CASE("Nesting is read up to the limit, and a million open brackets are refused") {
  const std::string deepest = std::string(512, '[') + std::string(512, ']');
  CHECK(respelled(deepest) == deepest);
  CHECK_THAT(respelled('[' + deepest + ']'), Contains("--max-depth"));
  CHECK_THAT(stream_of(std::string(1'000'000, '[')), Contains("--max-depth"));
}

TEST_CASE("Documents are the same in a stream and in a pool, wherever the input is cut") {
  const std::string text = random_documents(20'000);
  const std::string expected = stream_of(text);
  REQUIRE_THAT(expected, StartsWith("1 "));
  for (const std::size_t step : {1, 2, 7, 100, 4096}) {
    CHECK((stream_of(text, ".", step) == expected));
    CHECK((loaded(Trickle(text, step).input()) == expected));
  }
}

TEST_CASE("Objects with very many keys, or with ever new ones, load like any others") {
  std::mt19937 random(2);
  std::string text;
  for (const unsigned keys : {3, 700, 3, 5000, 700, 40}) {
    for (unsigned copy = 0; copy < 4; ++copy) {
      const std::string start = copy < 2 ? "a key of some length " : std::to_string(random() % 1000);
      text += R"({"same": {)";
      for (unsigned key = 0; key < keys; ++key)
        text += '"' + start + std::to_string(key) + R"( and more": [{"in": )" + std::to_string(key) + "}], ";
      text += R"("twice": 1, "twice": 2}, "after": "it"})" + std::string("\n");
    }
  }
  const std::string expected = stream_of(text);
  REQUIRE_THAT(expected, StartsWith("1 "));
  for (const std::size_t step : {13, 1 << 16}) CHECK((loaded(Trickle(text, step).input()) == expected));
}

TEST_CASE("A large file reads the same with a second thread, and so does its fault") {
  const ScratchFolder folder;
  const std::string text = random_documents(600'000);
  const auto load = [&](unsigned threads) {
    TextInput input(folder / "a.jsonl");
    return text_or_fault([&] { return loaded(input, threads); });
  };
  std::ofstream(folder / "a.jsonl") << text;
  CHECK((load(2) == stream_of(text)));
  std::ofstream(folder / "a.jsonl") << text << "{]" << text;
  CHECK_THAT(load(2).substr(0, 200), Contains("expected a key"));
  CHECK(load(2) == load(1));
}

TEST_CASE("The lines of the elements of an array or a bundle are known") {
  const auto lines_in = [](const std::string& text, std::size_t step) {
    Pool pool;
    Budget budget;
    ElementLines lines;
    read_documents(Trickle(text, step).input(), pool, budget, {9, 0, 1, &lines}, [](Value, std::size_t) {});
    std::map<std::string, std::vector<std::size_t>> found;
    for (const auto& [array, each] : lines) found[to_json(pool, array)] = each;
    return found;
  };
  using Lines = std::map<std::string, std::vector<std::size_t>>;
  const std::size_t step = GENERATE(1, 100);
  CHECK(lines_in("[\n1,\n[2,\n3], {}]\n[9]", step) == Lines{{"[1,[2,3],{}]", {2, 3, 4}}});
  CHECK(lines_in("{\"o\": {\"n\": 1},\n\"a\": [1,\n[2]],\n\"b\": []}", step) == Lines{{"[1,[2]]", {2, 3}}, {"[]", {}}});
}

TEST_CASE("A path selects values, each with its line") {
  const std::string text = "{\"a\": [1,\n{\"id\": 2}], \"b c\": {\"id\": {\"id\": 3}}}";
  CHECK(stream_of(text, ".a[]") == "1 1\n2 {\"id\":2}\n");
  CHECK(stream_of(text, ".a[1].id") == "2 2\n");
  CHECK(stream_of(text, ".\"b c\"[].id") == "2 3\n");
  CHECK(stream_of(text, "..id") == "2 2\n2 {\"id\":3}\n");
  CHECK(stream_of(text, ".missing[]").empty());
  CHECK_THAT(stream_of(text, "a"), Contains("must start with `.`"));
  CHECK_THAT(stream_of(text, ".a[-1]"), Contains("an index from 0"));
}

TEST_CASE("An edit replaces or drops the values at a path, and keeps the rest") {
  const std::string text = R"({"n": 1, "a": [{"n": 2, "m": 1.50}, 18446744073709551615]} "x")";
  const std::size_t step = GENERATE(1, 100);
  CHECK(edited(Trickle(text, step).input(), "..n", "0") ==
        "{\"n\":0,\"a\":[{\"n\":0,\"m\":1.5},18446744073709551615]}\n\"x\"\n");
  CHECK(edited(Trickle(text, step).input(), "..n", "") == "{\"a\":[{\"m\":1.5},18446744073709551615]}\n\"x\"\n");
  CHECK(edited(Trickle(text, step).input(), ".a[]", "") == "{\"n\":1,\"a\":[]}\n\"x\"\n");
}

}  // namespace jertl::store::testing
