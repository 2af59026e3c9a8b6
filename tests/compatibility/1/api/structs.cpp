// Written against release 1. NEVER EDIT: see expect.hpp.
// Each public struct is filled by position and read by name, so that a field which moves is noticed.
#include <jertl/sqlite.hpp>

#include "expect.hpp"

namespace release_1 {
namespace {

using namespace std::chrono_literals;

void check_option_structs() {
  const jertl::Limits limits{1, 2, 3, 4, 5s};
  EXPECT(limits.max_depth == 1 && limits.max_steps == 2 && limits.max_memory == 3U && limits.max_facts == 4U);
  EXPECT(limits.timeout == 5s);
  const jertl::Options options{limits, true, 6};
  EXPECT(options.limits.max_steps == 2 && options.strict && options.threads == 6);
  const jertl::Options usual;
  EXPECT(usual.limits.max_depth == 512 && usual.limits.max_steps == 10'000'000 && !usual.strict && usual.threads == 0);
  EXPECT(!usual.limits.max_memory && !usual.limits.max_facts && !usual.limits.timeout);

  const jertl::HostFunction function{"f", 2, [](std::span<const boost::json::value>) { return json("7"); }};
  EXPECT(function.name == "f" && function.arity == 2 && function.call({}) == 7 && jertl::HostFunction{}.arity == 1);
  const jertl::RulesOptions rules{{function}, false, "root", 7};
  EXPECT(rules.functions.size() == 1 && !rules.allow_imports && rules.import_root == "root" && rules.max_depth == 7);
  EXPECT(jertl::RulesOptions{}.allow_imports && jertl::RulesOptions{}.max_depth == 512);

  const jertl::ProcessorOptions processor{jertl::Rules::parse("kind k"), json(R"({"x": 1})").as_object(), "n", options};
  EXPECT(processor.module.kinds().size() == 1 && processor.bindings.at("x") == 1 && processor.name == "n");
  EXPECT(processor.options.threads == 6 && jertl::ProcessorOptions{}.name == "<pattern>");
  const jertl::TextJob job{{"a.json"}, ".[]", true, false, [](std::string_view) {}};
  EXPECT(job.files.at(0) == "a.json" && job.at == ".[]" && job.all && !job.edit && job.trace);

  const jertl::TableOptions table{';', ',', 3, {"N/A"}, {"zip"}};
  EXPECT(table.separator == ';' && table.decimal == ',' && table.header_line == 3U);
  EXPECT(table.nulls.at(0) == "N/A" && table.text_columns.at(0) == "zip");
  const jertl::FactFile file{"a.csv", "k", table};
  EXPECT(file.path == "a.csv" && file.kind == "k" && file.table.separator == ';');
  const jertl::SqliteOptions sqlite{{"tags"}, 9ms};
  EXPECT(sqlite.json_columns.at(0) == "tags" && sqlite.busy_timeout == 9ms &&
         jertl::SqliteOptions{}.busy_timeout == 5s);
}

void check_result_structs() {
  const jertl::Location place{"f", 1, 2};
  EXPECT(place.file == "f" && place.line == 1 && place.column == 2);
  const jertl::Diagnostic diagnostic{true, "message", {"hint"}, place, jertl::Location{"f", 3, 4}, "text"};
  EXPECT(diagnostic.is_error && diagnostic.message == "message" && diagnostic.hints.at(0) == "hint");
  EXPECT(diagnostic.location->line == 1 && diagnostic.end->line == 3 && diagnostic.text == "text");

  const jertl::Fact fact{"k", 1, boost::json::value(2)};
  EXPECT(fact.kind == "k" && fact.value == 1 && *fact.key == 2 && fact != jertl::Fact{"k", 1, std::nullopt});
  const jertl::Firing firing{"r", place, {fact}, {fact, fact}, {}};
  EXPECT(firing.rule == "r" && firing.location.column == 2 && firing.matched.size() == 1);
  EXPECT(firing.added.size() == 2 && firing.removed.empty());
  const jertl::RuleProfile cost{"r", 0.5, 1, 2};
  EXPECT(cost.rule == "r" && cost.seconds == 0.5 && cost.rows_tried == 1 && cost.rows_kept == 2);
  const jertl::Progress progress{1, 2};
  EXPECT(progress.facts == 1 && progress.steps == 2);

  const boost::json::object bindings = json(R"({"x": 1})").as_object();
  const jertl::Proof::Absence absence{"not k ~ x", bindings};
  EXPECT(absence.condition == "not k ~ x" && absence.bindings == bindings);
  const jertl::Proof::Total::Part part{1, {2}};
  const jertl::Proof::Total total{"sum", 3, {part}};
  EXPECT(total.expression == "sum" && total.value == 3 && total.parts.at(0).value == 1 && part.facts.at(0) == 2);
  const jertl::Proof::Step step{fact, true, "r", place, {1}, {absence}, {2}};
  EXPECT(step.fact == fact && step.given && step.rule == "r" && step.location->line == 1);
  EXPECT(step.premises.at(0) == 1 && step.absences.size() == 1 && step.totals.at(0) == 2);
  const jertl::Proof proof{{4}, {step}, {total}};
  EXPECT(proof.asked.at(0) == 4 && proof.steps.size() == 1 && proof.totals.size() == 1);

  const jertl::Obstacle::Evidence evidence{fact, {"differs"}};
  EXPECT(evidence.fact == fact && evidence.differences.at(0) == "differs");
  const jertl::Obstacle obstacle{"r", place, "text", bindings, "reason", {evidence}, {jertl::Obstacle{}}};
  EXPECT(obstacle.rule == "r" && obstacle.location.line == 1 && obstacle.text == "text" && obstacle.reason == "reason");
  EXPECT(obstacle.bindings == bindings && obstacle.evidence.size() == 1 && obstacle.causes.size() == 1);

  const jertl::TestReport::Test test{"t", place, obstacle, {diagnostic}};
  EXPECT(test.name == "t" && test.location.line == 1 && test.obstacle && test.errors.size() == 1 && !test.passed());
  const jertl::TestReport::Coverage coverage{"r", place, true};
  EXPECT(coverage.rule == "r" && coverage.location.line == 1 && coverage.fired);
  const jertl::TestReport report{{test}, {coverage, coverage}, {}};
  EXPECT(report.tests.size() == 1 && report.rules.size() == 2 && report.warnings.empty());
}

}  // namespace

void check_structs() {
  check_option_structs();
  check_result_structs();
}

}  // namespace release_1
