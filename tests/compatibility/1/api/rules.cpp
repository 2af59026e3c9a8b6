// Written against release 1. NEVER EDIT: see expect.hpp.
// Compiling and testing rules, and the exceptions.
#include <jertl/generated.hpp>

#include "expect.hpp"

namespace release_1 {

using Names = std::vector<std::string>;

void check_errors() {
  const jertl::Error plain("broken");
  const std::runtime_error& base = plain;
  EXPECT(has(base.what(), "broken") && !plain.location() && plain.diagnostics().size() == 1);
  const jertl::Error placed(std::vector<jertl::Diagnostic>{{true, "m", {}, jertl::Location{"f", 2, 3}, {}, "f: m"}});
  EXPECT(placed.location()->line == 2 && has(placed.what(), "f: m"));
  EXPECT(throws<jertl::Error>([] { throw jertl::RulesError("a"); }));
  EXPECT(throws<jertl::Error>([] { throw jertl::InputError("a"); }));
  EXPECT(throws<jertl::Error>([] { throw jertl::RunError("a"); }));
  EXPECT(throws<jertl::Error>([] { throw jertl::StoreError("a"); }));

  std::vector<jertl::Diagnostic> found;
  try {
    jertl::Rules::parse("rule r: n ~ total\n--> m := totl", "bad.jertl");
  } catch (const jertl::RulesError& error) {
    found = error.diagnostics();
  }
  EXPECT(found.size() == 1 && found[0].is_error && has(found[0].message, "totl") && has(found[0].hints.at(0), "total"));
  EXPECT(found[0].location->file == "bad.jertl" && found[0].location->line == 2 && found[0].location->column == 10);
  EXPECT(found[0].end->column == 14 && has(found[0].text, "bad.jertl:2:10: error:"));
}

void check_rules() {
  EXPECT(jertl::Rules().kinds().empty());
  saved("inner.jertl", "kind inner");
  const std::filesystem::path file = saved("outer.jertl", "import \"inner.jertl\"\nrule r: a ~ x --> b := x");
  EXPECT(jertl::Rules::load(file).kinds() == Names{"a", "b", "inner"});
  EXPECT(jertl::Rules::load(file).warnings().empty());
  EXPECT(!jertl::Rules::parse("rule r once: a ~ x --> b := x").warnings().at(0).is_error);
  EXPECT_THROWS(jertl::RulesError, jertl::Rules::load(file, {.allow_imports = false}));
  std::filesystem::create_directory("elsewhere");
  EXPECT_THROWS(jertl::RulesError, jertl::Rules::load(file, {.import_root = "elsewhere"}));
  EXPECT_THROWS(jertl::RulesError, jertl::Rules::parse("matcher m: [[[[[[1]]]]]]", "deep", {.max_depth = 3}));

  const auto add_up = [](std::span<const boost::json::value> arguments) {
    return boost::json::value(arguments[0].as_int64() + arguments[1].as_int64());
  };
  jertl::Session hosted(jertl::Rules::parse("rule r: --> n := <<add_up(2, 3)>>", "r", {{{"add_up", 2, add_up}}}));
  hosted.run();
  EXPECT(listed(hosted.facts("n")) == json("[5]"));

  const jertl::Rules tested = jertl::Rules::parse(
      "rule copy: a ~ x --> b := x\nrule idle: c ~ x --> d := x\n"
      "test good: a :+ 1 --> b ~ 1\ntest bad: a :+ 1 --> b ~ 2");
  const jertl::TestReport report = jertl::run_tests(tested);
  EXPECT(report.tests.size() == 2 && report.tests[0].name == "good" && report.tests[0].passed());
  EXPECT(report.tests[1].location.line == 4 && report.tests[1].obstacle && report.tests[1].errors.empty());
  EXPECT(report.rules.size() == 2 && report.rules[0].rule == "copy" && report.rules[0].fired && !report.rules[1].fired);
  EXPECT(!jertl::run_tests(tested, {.limits = {.max_facts = 1}}).tests[0].errors.empty());

  // As `jertl compile` wrote it.
  const jertl::Rules unpacked = jertl::generated::unpack(
      "1:1\n10:shop.jertl\n73:module shop\nmatcher adult: {\"age\": <<@ >= 18>>}\nrule r: n ~ x --> m := x\n\n", 512);
  EXPECT(unpacked.kinds() == Names{"m", "n"});
  EXPECT(jertl::Matcher("adult", jertl::generated::options(unpacked)).match(json(R"({"age": 18})")));
}

}  // namespace release_1
