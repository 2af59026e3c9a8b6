// Operators and built-in functions: their values, their errors and their limits.
#include <catch2/catch.hpp>

#include "tests/engine/oneshot/answers.hpp"

namespace jertl::answers {
namespace {

using Table = std::initializer_list<std::pair<const char*, const char*>>;

void check_values(Table table, const ProcessorOptions& options = {}) {
  for (const auto& [expression, expected] : table) {
    CAPTURE(expression);
    CHECK(value_of(expression, options) == expected);
  }
}

void check_errors(Table table, const ProcessorOptions& options = {}) {
  for (const auto& [expression, expected] : table) {
    CAPTURE(expression);
    CHECK_THAT(error_of(expression, options), Catch::Contains(expected));
  }
}

}  // namespace

TEST_CASE("Arithmetic works on decimals and rounds each result once") {
  check_values({
      {"[0.7 + 0.1, 4.35 * 100, 1.15 - 0.05, 0.69 / 0.3, 0.3 % 0.1, -5.5 % 2]", "[0.8,435.0,1.1,2.3,0.0,0.5]"},
      {"[1e300 + 1e-300, 1e-300 * 1e-300, 1e300 % 7, 1e-300 / 3e5]", "[1e+300,0.0,1.0,3.3333333333333333e-306]"},
      {"[9007199254740993 + 0.0, 9007199254740993 + 1e-20]", "[9007199254740992.0,9007199254740994.0]"},
      {"[div(7, -2), 7 % -2, div(7.5, 2), 8 / 4]", "[-4,-1,3.0,2.0]"},
      {"[1.1 ^ 2, 10 ^ -2, (-2) ^ 63, (-0.5) ^ -3, 0.09 ^ 0.5, 1 ^ 9999999999]",
       "[1.21,0.01,-9223372036854775808,-8.0,0.3,1]"},
      {"[1.0001 ^ 100000, 0.5 ^ 100000, sqrt(0.0049), sqrt(2)]", "[22015.456048552198,0.0,0.07,1.4142135623730951]"},
      {"[4294967296 * 4294967295, 1073741823 + 1, -(-9223372036854775808)]",
       "[18446744069414584320,1073741824,9223372036854775808]"},
      {"[sum([1e100, 0.1, -1e100]), avg([0.1, 0.2]), sum([18446744073709551615, 1, -2])]",
       "[0.1,0.15,18446744073709551614]"},
      {R"([-[1, [2]], [1, 2] * [[1, 2], 3], ["a"] + "b"])", R"([[-1,[-2]],[[1,2],6],["ab"]])"},
  });
}

TEST_CASE("Rounding takes halves away from zero") {
  check_values({
      {"[round(0.5), round(-0.5), round(0.49999999999999994), floor(-1e-300), ceil(1e-300)]", "[1,-1,0,-1,1]"},
      {"[round(8.345, 2), round(-1250, -2), round(1.5, 400), round(1.5, -400)]", "[8.35,-1300,1.5,0.0]"},
      {"[fixed(0.05, 1), fixed(-0.001, 2), fixed(1e21, 1), fixed(1250, -2), fixed(0.007, 4)]",
       R"(["0.1","0.00","1000000000000000000000.0","1300","0.0070"])"},
  });
}

TEST_CASE("Comparisons go by magnitude and are false with a null") {
  check_values({
      {"[4 < 4.0, 4 <= 4.0, 4.0 > 4, 9007199254740993 > 9007199254740992.0]", "[false,true,false,true]"},
      {R"([null <= null, "a" > null, {"a": [1]} == {"a": [1.0]}, 1 in {"1": 1}, "" in ""])",
       "[false,false,true,false,true]"},
      {R"([[5, 6][-2], [5][-2], null[0], {"a": false}.a ?? 1, {}["a"] ?? 1])", "[5,null,null,false,1]"},
  });
}

TEST_CASE("Functions on arrays and objects keep to value order and skip what does not match") {
  check_values({
      {"[unique([1.0, 1, 1, [2], [2]]), flatten([1, [2, [3]]]), range(3, 1), slice([1, 2, 3], 2, 1)]",
       "[[1,1.0,[2]],[1,2,[3]],[],[]]"},
      {R"([min([2, "a", null]), max([2, "a", null]), sort_by([k, _] --> k, [[1, "b"], [0, "c"], [1, "a"]])])",
       R"([null,"a",[[0,"c"],[1,"b"],[1,"a"]]])"},
      {R"([map([x] --> x, [[1], 2]), all([_], [[1], 2]), any(x --> 1 / x, [1, 0])])", "[[1],false,true]"},
      {R"([object([["b", 1], ["a", 2], ["b", 3]]), entries({"b": 1, "a": 2})])",
       R"([{"b":3,"a":2},[["a",2],["b",1]]])"},
      {R"(walk([x] --> x, {"k": [[[1]], [2, 3]]}))", R"({"k":[1,[2,3]]})"},
      {"map(xs --> [collect(xs ~ [*_, x, *_] --> x), sum(collect(xs ~ [*_, y, *_] --> y))], [[2, 1, 2]])",
       "[[[1,2,2],5]]"},
  });
}

TEST_CASE("Functions on strings count code points and know Unicode") {
  check_values({
      {R"([upper("straße"), lower("ΟΔΟΣ"), trim("\t \n"), slice("añb", -2, -1)])", R"(["STRASSE","οδος","","ñ"])"},
      {R"([split("", ","), split("", ""), split("a--b-", "--"), join([], ",")])", R"([[""],[],["a","b-"],""])"},
      {R"re([find_all("né", "x*"), replace("né", "", "-"), captures("", "(a*)"), replace("ab", "a", "\\0\\\\")])re",
       R"([["","",""],"-n-é-",[""],"a\\b"])"},
      {R"([to_number(" -007 "), to_number("1e2"), to_number(5), to_float("5"), to_string({"b": 1, "a": null})])",
       R"([-7,100.0,5,5.0,"{\"a\":null,\"b\":1}"])"},
  });
}

TEST_CASE("Dates honour offsets and count whole units towards zero") {
  check_values({
      {R"([days_between("2023-03-01T00:30:00+01:00", "2023-03-01T23:30"), days_between("0001-01-01", "9999-12-31")])",
       "[1,3652058]"},
      {R"(seconds_between("2023-01-01T00:00:01.5", "2023-01-01 00:00:00Z"))", "-1"},
      {R"([years_between("2004-02-29", "2005-02-28"), years_between("2010-05-05", "2000-05-06")])", "[0,-9]"},
      {R"([add_months("2023-03-31T08:00Z", -13), weekday("2023-01-01"), day("2023-01-01T23:00:00-05:00")])",
       R"(["2022-02-28T08:00Z",7,1])"},
      {R"([parse_date("5/3/2021", "%d/%m/%Y"), parse_date("MARCH 2021", "%B %Y")])", R"(["2021-03-05","2021-03-01"])"},
      {R"(parse_date("05 Mar 2021 7:08:09 -0330", "%d %b %Y %H:%M:%S %z"))", R"("2021-03-05T07:08:09-03:30")"},
  });
}

TEST_CASE("An error names the values that caused it") {
  check_errors({
      {R"(2 * "x")", R"(cannot work out 2 * "x")"},
      {"[1, 2] - [3]", "lengths differ"},
      {"7 % 0", "division of 7 by zero"},
      {"0 ^ -1", "division by zero"},
      {"(-8) ^ 0.5", "not a real number"},
      {"2 ^ 64", "2 ^ 64 overflows"},
      {"9.5 ^ 99999999999", "overflows a float"},
      {"18446744073709551615 * 18446744073709551615", "overflows"},
      {"floor(1e30)", "rounding 1e+30 overflows"},
      {R"(sum([1, "2"]))", R"(`sum` needs numbers, not "2")"},
      {"upper(5)", "`upper` needs a string, not 5"},
      {"map(len, [true])", "`len` needs a string, an array or an object, not true"},
      {"reduce([a, [x]] --> a, [1], 0)", "does not match [0,1]"},
      {"[1][0.0]", "cannot index [1] with 0.0"},
      {"[*null]", "`*` needs an array, not null"},
      {"char(55296)", "55296 is not the code point"},
      {R"(to_number("1,5"))", R"("1,5" is not a number)"},
      {R"(to_number("1e999"))", "out of range"},
      {R"(matches("a", "("))", "is not a regular expression"},
      {R"(replace("a", "a", "\\1"))", "cannot replace"},
      {R"(find_all("é", "\\C"))", "cuts a character in two"},
      {R"(year("05/03/2021"))", "parse_date"},
      {R"(add_days("9999-12-31", 1))", "leaves the years"},
      {R"(parse_date("30/02/2021", "%d/%m/%Y"))", "is not a date of the form"},
      {R"(parse_date("21", "%y"))", "is not a date format"},
  });
}

TEST_CASE("A value too large for the memory limit is refused before it is made") {
  ProcessorOptions options;
  options.options.limits.max_memory = 20'000'000;
  check_errors({{"range(0, 10 ^ 12)", "--max-memory"},
                {"fixed(1, 10 ^ 12)", "--max-memory"},
                {R"(reduce([s, _] --> s + s, range(0, 99), "x"))", "--max-memory"},
                {"reduce([a, _] --> [*a, *a], range(0, 99), [0])", "--max-memory"},
                {"to_string(reduce([a, _] --> [a, a], range(0, 99), 0))", "--max-memory"}},
               options);
}

TEST_CASE("Transforms call themselves up to the depth limit and never past the stack") {
  ProcessorOptions options{.module = Rules::parse(R"(
      transform depth: 0 --> 0
      transform depth: n --> <<1 + depth(n - 1)>>
      matcher twins: [x, x])")};
  check_values({{"[depth(511), twins(1, 1), twins(1), filter(twins, [[1, 2], [3, 3]])]", "[511,true,false,[[3,3]]]"}},
               options);
  check_errors({{"depth(512)", "--max-depth"}}, options);
  options.options.limits.max_depth = 100'000'000;
  check_errors({{"depth(-1)", "the stack"}}, options);
}

TEST_CASE("An exception from a host's function stops the run even in a guard") {
  const HostFunction half{"half", 1, [](auto arguments) { return arguments[0].as_int64() / 2; }};
  const ProcessorOptions options{.module = Rules::parse("", "host", {.functions = {half}})};
  check_values({{"[half(8), map(half, [2, 4])]", "[4,[1,2]]"}}, options);
  CHECK_THROWS_WITH(matches("<<half(@)>>", R"("x")", options), Catch::Contains("`half` failed"));
}

}  // namespace jertl::answers
