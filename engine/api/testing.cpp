// Runs each `test` block in a session of its own.
#include "jertl/testing.hpp"

#include <algorithm>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/eval/tables/table_watch.hpp"
#include "engine/explain/obstacles.hpp"
#include "engine/session/session_state.hpp"
#include "lang/syntax/table.hpp"

namespace jertl {
namespace {

using engine::RuleProgram;

void apply_test_actions(const lang::Test& test, RuleProgram& program) {
  // A test is expected to leave most kinds empty.
  for (engine::Kind& kind : program.context.memory.kinds()) kind.loaded = true;
  const lang::Conditions no_conditions;
  engine::Body::Written written{no_conditions, test.variables.size()};
  for (const lang::Conclusion& action : test.actions) written.actions.push_back(&action);
  engine::Body body(written, program.schema, program.context.pool);
  engine::Actions actions(program.context, program.schema, body, test.actions, test.variables, store::Value::none());
  const engine::Running running(program.context, body, store::Moment::before);
  std::vector<engine::Command> commands;
  actions.carry_out(program.givens, commands);
  for (const engine::Command& command : commands) program.agenda.enqueue(command);
}

// A rule is not charged for a fact that another concluded first, so those without a charge are asked again.
void note_fired_rules(RuleProgram& program, std::vector<TestReport::Coverage>& coverage) {
  const std::vector<lang::Rule>& rules = program.module.rules;
  program.for_each_body([&](engine::Tracker& tracker) {
    const engine::Body& body = tracker.body();
    if (body.cost.kept > 0) coverage[static_cast<std::size_t>(body.rule - rules.data())].fired = true;
  });
  for (std::size_t at = 0; at < rules.size(); ++at) {
    if (coverage[at].fired || rules[at].acts) continue;
    const engine::explain::Bindings unbound(rules[at].variables.size());
    coverage[at].fired = engine::explain::Inquiry(program, rules[at].conditions, unbound).has_match(unbound);
  }
}

void keep_new_warnings(const std::vector<Diagnostic>& warnings, std::vector<Diagnostic>& kept) {
  const auto place_of = [](const Diagnostic& warning) {
    const Location place = warning.location.value_or(Location{});
    return std::tuple(place.file, place.line, place.column);
  };
  for (const Diagnostic& warning : warnings) {
    if (std::ranges::count(kept, place_of(warning), place_of) == 0) kept.push_back(warning);
  }
}

/// Gives, by function, where its rows start in the report.
std::vector<std::size_t> list_table_rows(const lang::Module& module, TestReport& report) {
  std::vector<std::size_t> starts;
  for (const lang::Function& function : module.functions) {
    starts.push_back(report.rows.size());
    if (!function.table) continue;
    for (const lang::Table::Row& row : function.table->rows) {
      report.rows.push_back({function.name, engine::to_location(row.span, module.files), row.text()});
    }
  }
  return starts;
}

std::optional<Obstacle> run_one_test(const lang::Test& test, const Session& session,
                                     const std::vector<std::size_t>& first_rows, TestReport& report) {
  engine::SessionState& state = engine::Access::state(session);
  const engine::TableWatch watch(state.rules.next().runtime, [&](const engine::TableCall& call) {
    for (const std::uint32_t row : call.rows) report.rows[first_rows[call.function] + row].reached = true;
  });
  keep_new_warnings(state.run([&](RuleProgram& program) { apply_test_actions(test, program); }).warnings(),
                    report.warnings);
  std::optional<Obstacle> obstacle;
  state.read([&] {
    RuleProgram& program = state.rules.standing();
    note_fired_rules(program, report.rules);
    obstacle = engine::explain::Obstacles(program, program.module.files)
                   .in_conditions(test.conditions, test.variables, {engine::explain::Bindings(test.variables.size())});
  });
  return obstacle;
}

}  // namespace

TestReport run_tests(const Rules& rules, const Options& options) {
  const lang::Module& module = engine::Access::compiled(rules).module;
  TestReport report;
  for (const lang::Rule& rule : module.rules) {
    report.rules.push_back({rule.name, engine::to_location(rule.span, module.files)});
  }
  const std::vector<std::size_t> first_rows = list_table_rows(module, report);
  for (const lang::Test& test : module.tests) {
    const Session session(rules, options);
    TestReport::Test result{test.name, engine::to_location(test.span, module.files)};
    try {
      result.obstacle = run_one_test(test, session, first_rows, report);
    } catch (const Error& error) {
      result.errors = error.diagnostics();
    }
    report.tests.push_back(std::move(result));
  }
  return report;
}

}  // namespace jertl
