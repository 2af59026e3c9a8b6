// The errors and warnings of text that parses.
#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

TEST_CASE("A template takes nothing that only a pattern can") {
  check_errors({
      {"rule r: a ~ x --> b := [y, y]", "y", "`y` is not bound"},
      {"rule r: a ~ x --> b := True", "True", "did you mean `true`?"},
      {"rule r: a ~ x --> b := _", "_", "`_` has no value"},
      {"rule r: a ~ x --> b :+ [*_, x]", "_", "`_` has no value"},
      {"rule r: a ~ x --> b := 1 | 2", "1 | 2", "`|` stands only in a pattern"},
      {"rule r: a ~ x --> b := x<<1>>", "x<<1>>", "`x<<p>>` stands only in a pattern"},
      {"rule r: a ~ x --> b := <<@>>", "@", "`@` has a value only in a guard"},
      {"rule r: a ~ x --> x :+ [*_, 1, *_]", "[*_, 1, *_]", "at most once"},
  });
}

TEST_CASE("A pattern that cannot mean anything is an error") {
  check_errors({
      {R"(matcher m: {"a": 1, "\u0061": 2})", R"("\u0061")", "is named twice"},
      {R"(matcher m: {**rest, "a": 1})", "**rest", "`**` comes last"},
      {"matcher m: [*[x]]", "[x]", "a splat takes a variable"},
      {"rule r: a ~ [x] | [1] --> b := x", "[x] | [1]", "`x` is not bound on every side"},
      {"matcher m: x<<1 | small>>", "small", "there is no matcher `small`"},
      {"matcher m: x<<1 | x + 1>>", "x + 1", "this is not a pattern"},
      {"matcher m: x<<[x + 1]>>", "x + 1", "expected a pattern"},
  });
}

TEST_CASE("Scope runs from left to right") {
  check_errors({
      {"rule r: <<x > 1>> a ~ x --> b := x", "x", "`x` is not bound"},
      {"rule r: a ~ [<<t > 1>>] --> b := 1", "t", "write `t<<...>>`"},
      {"rule r: a ~ _ --> b := <<count(a)>>", "a", "`a` is a kind"},
      {"rule r: not a ~ x --> b := x", "x", "stays in there"},
      {"rule r: not a ~ [x] c ~ x --> b := x", "x", "r.jertl:1:18: error: `x` is local here, but is bound later"},
      {"rule r: n := <<collect(a ~ x --> x)>> c ~ x --> b := n", "x", "is local here"},
      {"rule r: (a ~ [x, y]) or (c ~ x) --> b := [x, y]", "y", "only if every branch binds it"},
      {"rule r: a ~ x x := 1 --> b := x", "x", "`x` is already bound"},
      {"rule r: a ~ x x@a := 1 --> b := x", "x@a", "takes a new variable"},
      {R"(rule r [c]: c ~ {"id": c} --> b := c)", "c", "stands in its own pattern"},
      {"rule r: k@ ~ x --> b := x", "k", "`@` without a kind needs a key"},
      {"rule r: _ ~ x --> b := x", "_", "not the name of a kind"},
      {"transform t: x --> <<collect(a ~ x --> 1)>>", "a", "matchers, transforms and tables read no facts"},
      {"kind k ~ x<<collect(x@a ~ _ --> 1)>>", "x@a", "a kind's pattern reads no facts"},
  });
  accepted("rule r: not a ~ x exists c ~ x x2 := <<map(x --> x, [])>> --> b := <<collect(a ~ x --> x)>>");
  accepted("rule r: a ~ [x] | [1, x] --> b := x");
}

TEST_CASE("A variable has one slot across branches, and locals have their own") {
  const Variables variables =
      accepted("rule r: (a ~ [x, y]) or (c ~ [y, x, z]) not a ~ w not c ~ w --> b := [x, y]").rules[0].variables;
  Lines found;
  for (const VariableInfo& variable : variables) found.push_back(variable.name + (variable.outer ? "" : " (local)"));
  CHECK(found == Lines{"x", "y", "z (local)", "w (local)", "w (local)"});
}

TEST_CASE("A call of a function is checked") {
  check_errors({
      {"rule r: --> b := <<lower_(1)>>", "lower_", "did you mean `lower`?"},
      {"rule r: --> b := <<round(1, 2, 3)>>", "round", "takes 1 or 2 arguments, but is given 3"},
      {"rule r: --> b := <<map(div, [])>>", "div", "write an inline function"},
      {"rule r: --> b := <<concat()>>", "concat", "takes at least 1 argument"},
      {"rule r: --> b := <<now()>>", "now", "give such a value as a fact"},
      {"rule r: --> b := <<max(1, 2)>>", "max", "`max([a, b])`"},
      {"rule r: a ~ xs --> b := <<map(xs, x --> x)>>", "x --> x", "takes its function first"},
      {"rule r: --> b := <<map(1, [])>>", "1", "expected a function here"},
      {"rule r: --> b := <<len(x --> x)>>", "x --> x", "an inline function stands only"},
      {"matcher m: 1 rule r: --> b := <<m()>>", "m", "needs an argument"},
      {"matcher m: 1 rule r: --> b := m", "m", "to call the function"},
  });
  accepted("transform len: [a, b] --> a rule r: --> b := <<len(1, 2)>>");
  CHECK(compiled("rule r: --> b := <<vat(1, 2)>>", {}, {.host_functions = {{"vat", 2}}}).diagnostics.empty());
  CHECK(compiled("rule r: --> b := <<vat(1)>>", {}, {.host_functions = {{"vat", 2}}}).diagnostics.size() == 1);
}

TEST_CASE("A declaration that contradicts itself is an error") {
  check_errors({
      {"rule r once once: --> b :+ 1", "once", "`once` is given twice"},
      {"rule r priority 1.5: --> b := 1", "1.5", "a priority is an integer"},
      {"rule r [*xs]: --> b := xs", "*xs", "a fixed number of parameters"},
      {"rule r [x]: --> O=O=O r [*x]", "*x", "a fixed number of arguments"},
      {"rule r: a ~ x --> b := x c :+ x", "b := x", "write `:+`"},
      {"rule r: a ~ x --> x@b := x", "x@b", "takes its key from a declaration"},
      {R"(kind k key "a", "a")", R"("a")", "in the key twice"},
      {R"(kind k keep min "a")", "k", "`keep` needs a `key`"},
      {"collate c [1]: a ~ x", "1", "a plain name"},
      {"collate c [x, x]: a ~ x", "x", "given twice"},
      {"test t: a := 1 --> a ~ 1", "a", "a test gives its facts"},
      {"kind k module m", "module m", "`module` comes first"},
  });
}

TEST_CASE("A name is declared once among those of its sort") {
  check_errors({
      {"kind a\nkind a", "a", "the first is at r.jertl:1"},
      {"rule a: --> b := 1 rule a: --> b := 2", "a", "the rule `a` is declared twice"},
      {"rule a [x]: --> b := x rule a [x]: --> c := x", "a", "put them under `ruleset a`"},
      {"matcher a: 1 transform a: 1 --> 2", "a", "the function `a` is declared twice"},
      {"transform a: 1 --> 2 kind k transform a: 2 --> 3", "a", "stand in a row"},
  });
  accepted("kind a matcher a: 1 collate a: a ~ x rule a [x]: --> a := x test a: a :+ 1 --> a ~ 1");
  accepted("ruleset one rule a: --> b := 1 ruleset two rule a: --> b := 2");
  CHECK(accepted("transform a: 1 --> 2 transform a: 2 --> 3").functions.at(0).clauses.size() == 2);
}

TEST_CASE("A constant is a variable that is bound everywhere") {
  const Module module = accepted("rule r: a ~ [B] --> b := 1  const B: A  const A:-7");
  const Pattern& pattern = std::get<FactCondition>(module.rules[0].conditions[0].node).pattern;
  CHECK(std::get<std::int64_t>(std::get<Literal>(std::get<ArrayPattern>(pattern.node).elements[0].node).value) == -7);
  check_errors({
      {"const A: 1 const A: 2", "A", "the constant `A` is declared twice"},
      {"const A: B const B: A", "A", "A -> B -> A"},
      {"const LIMIT: 1 rule r: --> b := LIMT", "LIMT", "did you mean `LIMIT`?"},
      {"const A: gold", "gold", R"(write "gold")"},
      {"const A: <<collect(a ~ x --> x)>>", "a", "a constant reads no facts"},
      {"const A: 1 rule r: A := 2 --> b := 1", "A", "`A` is already bound"},
      {"const A: 1 collate c [A]: a ~ A", "A", "cannot be supplied"},
      {"const A: 1 matcher m: [*A]", "A", "`*` needs an array"},
      {"const A: 1 matcher m: {**A}", "A", "only in a condition"},
      {"const A = 1", "=", "write `const NAME: value`"},
  });
}

TEST_CASE("A chain of constants has any length in order, and a limit against it") {
  std::string in_order = "const C0: 0\n";
  std::string reversed = in_order;
  for (int link = 1; link <= 300; ++link) {
    const std::string line = "const C" + std::to_string(link) + ": C" + std::to_string(link - 1) + "\n";
    in_order += line;
    reversed.insert(0, line);
  }
  accepted(in_order);
  CHECK_THAT(rendered(compiled(reversed)), Catch::Contains("declare each constant before those that use it"));
}

TEST_CASE("A query warns of a supplied name that it never uses") {
  const Module module = accepted("collate of [who]: a ~ who");
  const auto told = [&](const char* text, const Lines& supplied) {
    return rendered(compile_operation(Form::query, {"q", text}, supplied, module, {}));
  };
  CHECK_THAT(told("a ~ owner", {"ownr"}), Catch::Contains("never uses it") && Catch::Contains("did you mean `owner`?"));
  CHECK_THAT(told("of", {"who", "town"}), Catch::Contains("`town` is supplied"));
  CHECK(told("not a ~ owner", {"owner"}).empty());
}

TEST_CASE("A mistake that would give a wrong answer in silence gets a warning") {
  check_warnings({
      {"rule r [x, y]: --> b := x", "y", "never uses its parameter `y`"},
      {R"(rule r: a ~ {"id": c, "tier": gold} --> b := c)", "gold", R"(for the text, write "gold")"},
      {R"(rule r: a ~ owner not c ~ [{"of": ownr}] --> b := owner)", "ownr", "did you mean `owner`?"},
      {R"(rule r: a ~ x --> c :- {"state": done})", "done", "uses nowhere else"},
      {R"(rule r: a ~ {"on": True} --> b := 1)", "True", "did you mean `true`?"},
      {R"(rule r [{"tier": gold}]: --> b := 1)", "gold", "never uses its parameter"},
      {"const N: 1 rule r: a ~ x<<N>> --> b := x", "N", "write `<<@ == N>>`"},
      {"const a: 1 rule r: a ~ x --> a := x", "a", "is a constant here, so it hides the kind"},
      {"const n: 1 rule r: --> b := <<map(n --> 2, [])>>", "n", "matches only that one value"},
      {"rule r: a ~ [None] --> b := 1", "None", "did you mean `null`?"},
      {"test t: a :+ 1 --> b := 1", "b := 1", "write `b ~ ...`"},
      {"rule r once: a ~ x --> b := x", "r", "`once` has no effect"},
      {"rule r by <<x>>: a ~ x --> b := x", "r", "`by` has no effect"},
      {"rule r: a ~ [p, ps] --> b := <<map(p --> p * 2, ps)>>", "p", "matches only that one value"},
      {"rule r: a ~ [c] c ~ [] --> b := c\nrule s: c ~ x --> b := x", "c", "hides the kind `c`"},
      {"rule r: a ~ n a ~ [<<n + 1>>] --> b := n", "<<n + 1>>", "write `<<@ == ...>>`"},
  });
}

TEST_CASE("The same words with no mistake get no warning") {
  accepted("rule r [x, _]: --> b := x");
  accepted(R"(rule r: a ~ {"tier": tier, "First Name": first_name, "age": _age, "l": [x]} --> b := 1)");
  accepted(R"(rule r: not a ~ {"p": v} not a ~ {"q": v} a ~ {"x": same, "y": same} --> b := 1)");
  accepted(R"(matcher m: {"tier": level}  collate c: a ~ {"tier": level})");
  accepted("rule r [x, x]: --> b := 1");
  accepted("rule r once by <<x>>: a ~ x --> b :+ x");
  accepted("rule r: a ~ [p, ps] --> b := <<map([p, q] --> q, ps)>>");
  accepted("rule r [c]: c ~ [] --> b := c\nrule s: c ~ x --> b := x");
  accepted("rule r: a ~ n a ~ [<<n > 1>>, <<not n>>, <<n in [] or n>>, <<@ == n + 1>>] --> b := n");
}

}  // namespace
}  // namespace jertl::lang::testing
