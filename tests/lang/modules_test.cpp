// What needs all of a module at once: imports, calls, strata, and the operations compiled against it.
#include <fmt/core.h>

#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

Lines rule_names(const Module& module) {
  Lines names;
  for (const Rule& rule : module.rules) names.push_back(rule.ruleset + ':' + rule.name);
  return names;
}

TEST_CASE("An import's declarations stand at its place, once, and its ruleset ends with its file") {
  const Files files{{"a", R"(import "b" import "r.jertl" ruleset s rule in_a: --> k := <<f(1)>>)"},
                    {"b", R"(import "a" rule in_b: --> k := 2)"}};
  const Module module = accepted(R"(rule first: --> k := 0 import "a" import "b" rule last: --> k := 3
                                    transform f: x --> x)",
                                 files);
  CHECK(rule_names(module) == Lines{":first", ":in_b", "s:in_a", ":last"});
}

TEST_CASE("An error of an import names the file that it is in") {
  check_errors({{R"(import "gone")", R"("gone")", "no such file"}});
  CHECK_THAT(rendered(compiled("import \"a\"", {{"a", "\nrule r: --> k := x"}})), Catch::StartsWith("a:2:18: error"));
  CHECK_THAT(rendered(compiled("import \"a\" kind k", {{"a", "kind k"}})), Catch::Contains("the first is at a:1"));
}

TEST_CASE("A call needs a rule that takes it") {
  check_errors({
      {"rule walk [x]: --> O=O=O wlak [x]", "O=O=O wlak [x]", "did you mean `walk`?"},
      {"rule walk [x]: --> 0=0=0 walk [x, x]", "0=0=0 walk [x, x]", "`walk` has a rule for 1 argument"},
      {"test t: chain walk [] --> a ~ _", "chain walk []", "no rule takes a call of `walk` with 0 arguments"},
      {"rule walk [x]: a ~ ] --> b := x\nrule s: --> O=O=O walk [1]", "]", "expected a value"},
  });
}

TEST_CASE("A call is a command when only action rules take it") {
  const auto commands = [](const std::string& text) {
    Lines names;
    for (const CallKind& call : accepted(text).calls) {
      if (call.command) names.push_back(call.ruleset);
    }
    return names;
  };
  CHECK(commands("rule a [x]: --> O=O=O b [x] rule b [x]: --> k :+ x") == Lines{"a", "b"});
  CHECK(commands("ruleset a rule on [x]: --> O=O=O a [x] rule give [x]: --> k :+ x") == Lines{"a"});
  CHECK(commands("ruleset a rule derive [x]: --> d := x rule give [x]: --> k :+ x").empty());
  CHECK(commands("rule a [x]: --> O=O=O b [x] rule b [x]: --> d := x").empty());
  check_errors({{"rule a: --> d := 1 O=O=O b [1] rule b [x]: --> k :+ x", "d := 1", "makes a command"}});
}

TEST_CASE("Each stratum comes after all that it reads") {
  const Module module = accepted(R"(
    rule c: a ~ x not even ~ x --> c := x
    rule odd: even ~ x --> odd := x
    rule even: odd ~ x --> even := x
    rule base: a ~ x --> even := x
    rule acts: c ~ x not a ~ x --> a :+ x)");
  REQUIRE(module.strata.size() == 2);
  CHECK(module.strata[0].kinds == Lines{"odd", "even"});
  CHECK(module.strata[0].recursive);
  CHECK(module.strata[1].kinds == Lines{"c"});
  CHECK_FALSE(module.strata[1].recursive);
}

TEST_CASE("A recursion with no meaning is shown as a cycle, with the way out") {
  const std::string total = "rule up: b ~ x --> a := x\nrule add: --> b := <<sum(collect(a ~ x --> x))>>";
  check_errors({
      {"rule r: a ~ x not b ~ x --> b := x", "b ~ x", "`b` follows from the absence of `b` by the rule `r`"},
      {total, "a ~ x", "`b` depends on itself through `collect`"},
      {total, "a ~ x", "`a` follows from `b` by the rule `up` (r.jertl:1)"},
      {total, "a ~ x", "\"Recursive aggregates\" in docs/recipes.md"},
      {"kind a key \"id\" rule r: a ~ x --> a := x", "a ~ x", "has a key and no `keep`"},
  });
  accepted(R"(kind a key "id" keep min "n" rule r: a ~ x --> a := x)");
  accepted("rule r: a ~ x exists b ~ x --> b := x");
}

TEST_CASE("A chain of kinds may be of any length") {
  std::string text;
  for (int n = 0; n < 10'000; ++n) text += fmt::format("rule r{0}: k{1} ~ x --> k{0} := x\n", n, n + 1);
  CHECK(accepted(text).strata.front().kinds == Lines{"k9999"});
}

TEST_CASE("An operation starts with the supplied names bound") {
  const Module module = accepted("transform f: 1 --> 2 transform f: x --> x collate near [a]: a ~ [b]");
  const auto operation = [&](Form form, const std::string& text, const Lines& supplied = {}) {
    return compile_operation(form, {"<op>", text}, supplied, module, {});
  };
  CHECK(operation(Form::pattern, "[y, x]", {"x"}).clauses.at(0).variables.at(1).name == "y");
  CHECK(operation(Form::transform, "f").clauses.size() == 2);
  CHECK(rendered(operation(Form::filling, "<<f(x)>>", {"x"})).empty());
  CHECK(rendered(operation(Form::collation, "near", {"a"})).empty());
  CHECK(rendered(operation(Form::query, "k ~ x not j ~ x")).empty());
  CHECK(rendered(operation(Form::inference, "a ~ [x] --> b := x a :+ [*_, x]", {"a"})).empty());

  using Catch::Contains;
  CHECK_THAT(rendered(operation(Form::pattern, "")), Contains("<op>:1:1: error: expected a value"));
  CHECK_THAT(rendered(operation(Form::filling, "[x]")), Contains("--set x=JSON"));
  CHECK_THAT(rendered(operation(Form::collation, "k ~ x")), Contains("`k` is not bound"));
  CHECK_THAT(rendered(operation(Form::collation, "near")), Contains("the parameter `a` is not bound"));
  CHECK_THAT(rendered(operation(Form::query, "naer")), Contains("did you mean `near`?"));
  CHECK_THAT(rendered(operation(Form::inference, "a ~ x --> a := x", {"a"})), Contains("`a` is already bound"));
  CHECK_THAT(rendered(operation(Form::inference, "--> O=O=O s []")), Contains("cannot call a ruleset"));
}

}  // namespace
}  // namespace jertl::lang::testing
