// Operators and built-in functions: their values, their errors and their limits.
#include <catch2/catch.hpp>

#include "tests/engine/oneshot/expression_checks.hpp"

namespace jertl::answers {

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

TEST_CASE("A formula is exact until its result goes somewhere") {
  check_values({
      {"[ceil(10 / 3 * 3), 70 / 12 * 12 <= 70, -(2 / 7) * 7, 1e16 + 1 + 1, 1 / 49 * 49]",
       "[10,true,-2.0,1.0000000000000002e+16,1.0]"},
      {"[1e308 * 100 / 1000, 1e-300 * 1e-300 * 1e300, 18446744073709551615 * 3 - 18446744073709551615 * 2]",
       "[1e+307,1e-300,18446744073709551615]"},
      {"[5e-324 / 3 * 1, 5e-324 / 3 * 2, (9007199254740993 + 1e-300) - 1e-300, 0 * -1.5 * 2]",
       "[0.0,5e-324,9007199254740992.0,0.0]"},
      {"[abs(1 / 3) * 3, [1] / 3 * 3, 1 / 3 * 3 + [0], (1 / 3) ^ 1 * 3, (1 / 3 * 3) % 1]",
       "[0.9999999999999999,[0.9999999999999999],[1.0],0.9999999999999999,0.0]"},
      {R"(["a" + "b" + "c", 2 * 3 + 4, 1073741823 * 4 - 1])", R"(["abc",10,4294967291])"},
  });
}

TEST_CASE("Exponentials and logarithms are the nearest floats to the true values") {
  check_values({
      {"[exp(0), exp(1), exp(-1000), exp(100.1), log(1), log(10), log(0.5), log(1.05), log(1.0000001)]",
       "[1.0,2.718281828459045,0.0,2.970828889515824e+43,0.0,2.302585092994046,-0.6931471805599453,0.048790164169432,9."
       "999999500000033e-08]"},
  });
}

TEST_CASE("Null is a missing value") {
  check_values({
      {R"([1 in null, "a" not in null, starts_with(null, ""), ends_with(null, null), matches(null, "")])",
       "[false,true,false,false,false]"},
      {"[sum([1, null]), avg([1, null, 2]), median([null, 5]), sum([null]), avg([null]), median([null])]",
       "[1,1.5,5.0,0,null,null]"},
      {"[count([null]), min([1, null]), median([0.4, 0.1, 0.2, 9]), [1, null] < [1, 2], [null, 1] < [null, 2]]",
       "[1,null,0.3,false,true]"},
  });
}

TEST_CASE("Arrays compare by the first elements that differ") {
  check_values({
      {"[[2, 10] > [2, 9], [2.0, 1] < [2, 2], [] < [0], [1] <= [1.0], [1] < [1.0], [[1, 2], 9] < [[1, 3], 0]]",
       "[true,true,true,true,false,true]"},
  });
}

TEST_CASE("A whole float serves as an integer") {
  check_values({
      {R"([[5, 6][-2 / 2], range(0, 4 / 2), slice("abc", 1.0, 2.0), char(65.0), round(1.25, 1.0), fixed(1, 1.0)])",
       R"([6,[0,1],"b","A",1.3,"1.0"])"},
  });
}

TEST_CASE("Rounding goes by the decimal digits, in the direction that the function names") {
  check_values({
      {"[round(0.5), round(-0.5), round(0.49999999999999994), floor(-1e-300), ceil(1e-300)]", "[1,-1,0,-1,1]"},
      {"[round(8.345, 2), round(-1250, -2), round(1.5, 400), round(1.5, -400)]", "[8.35,-1300,1.5,0.0]"},
      {"[round_even(0.125, 2), round_even(-0.135, 2), round_even(2.5), round_even(25, -1), round_even(0.1251, 2)]",
       "[0.12,-0.14,2,20,0.13]"},
      {"[floor(1.999, 2), ceil(-1.999, 2), floor(19, -1), ceil(1.1, 1), ceil(7, 2)]", "[1.99,-1.99,10,1.1,7]"},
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
      {R"([concat("n", 1.0, null, [true], "é"), map(concat, [7]), to_number("-.25"), to_float(".5e1")])",
       R"(["n1.0null[true]é",["7"],-0.25,5.0])"},
      {R"(map(s --> map(code, split(normalize(s), "")), ["n\u0303", "s\u0307\u0323", "\u212b", "\u1100\u1161", "\u0958"]))",
       "[[241],[7785],[197],[44032],[2325,2364]]"},
      {R"([split("", ","), split("", ""), split("a--b-", "--"), join([], ",")])", R"([[""],[],["a","b-"],""])"},
      {R"re([find_all("né", "x*"), replace("né", "", "-"), captures("", "(a*)"), replace("ab", "a", "\\0\\\\")])re",
       R"([["","",""],"-n-é-",[""],"a\\b"])"},
      {R"([to_number(" -007 "), to_number("1e2"), to_number(5), to_float("5"), to_string({"b": 1, "a": null})])",
       R"([-7,100.0,5,5.0,"{\"a\":null,\"b\":1}"])"},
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
      {"[1][0.5]", "cannot index [1] with 0.5"},
      {"range(0, 2.5)", "`range` needs an integer, not 2.5"},
      {R"(null + "x")", R"(`x ?? ""`)"},
      {"null * 2 + 1", "`x ?? 0`"},
      {"2 / (1 / 3 * 3 - 1)", "division of 2 by zero"},
      {"1e308 * 10 + 1", "overflows a float"},
      {"18446744073709551615 + 2 - 1", "overflows: integers"},
      {R"([1, 2] < [1, "2"])", R"(cannot work out 2 < "2")"},
      {R"(median([1, "2"]))", R"(`median` needs numbers, not "2")"},
      {R"(starts_with("a", null))", "needs a string, not null"},
      {"log(0)", "`log` needs a number above zero"},
      {"exp(710)", "overflows a float"},
      {R"(to_number("."))", "is not a number"},
      {"[*null]", "`*` needs an array, not null"},
      {"char(55296)", "55296 is not the code point"},
      {R"(to_number("1,5"))", R"("1,5" is not a number)"},
      {R"(to_number("1e999"))", "out of range"},
      {R"(matches("a", "("))", "is not a regular expression"},
      {R"(replace("a", "a", "\\1"))", "cannot replace"},
      {R"(find_all("é", "\\C"))", "cuts a character in two"},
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
