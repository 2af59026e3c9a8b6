// jertl test
#include <algorithm>

#include "jertl/testing.hpp"
#include "tools/cli/explaining.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

constexpr Option kCoverage{.name = "coverage",
                           .help = "also list the rules and the rows of tables that no test reached"};

void print_failed_test(console::Channel& out, const TestReport::Test& test) {
  out.paint(console::Style::red, "FAILED")
      << ' ' << test.name << " (" << explain::place_text(test.obstacle ? test.obstacle->location : test.location)
      << ")\n";
  if (test.obstacle) explain::print_obstacle(page_on(out), *test.obstacle, 2);
  for (const Diagnostic& error : test.errors) {
    for (const std::string_view line : console::split(error.text, '\n')) out << "  " << line << '\n';
  }
}

void print_coverage(console::Channel& out, const std::vector<TestReport::Coverage>& rules) {
  for (const TestReport::Coverage& rule : rules) {
    if (!rule.fired) out << "never fired: " << rule.rule << " (" << explain::place_text(rule.location) << ")\n";
  }
  out << std::ranges::count_if(rules, &TestReport::Coverage::fired) << " of " << console::counted(rules.size(), "rule")
      << " fired\n";
}

void print_coverage(console::Channel& out, const std::vector<TestReport::Row>& rows) {
  if (rows.empty()) return;
  for (const TestReport::Row& row : rows) {
    if (row.reached) continue;
    out << "never reached: " << row.table << " (" << explain::place_text(row.location) << ") " << row.text << '\n';
  }
  out << std::ranges::count_if(rows, &TestReport::Row::reached) << " of " << console::counted(rows.size(), "row")
      << " reached\n";
}

Exit run_test(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string file = arguments.take("RULES");
  arguments.finish();
  const TestReport report = run_tests(load_rules(invocation, file), engine_options(arguments));
  invocation.console.report(report.warnings);
  if (report.tests.empty()) {
    invocation.console.warn(file + " has no tests", "a test is written `test NAME: actions --> conditions`");
  }

  console::Channel& out = invocation.console.out();
  std::size_t failed = 0;
  for (const TestReport::Test& test : report.tests) {
    if (test.passed()) continue;
    ++failed;
    print_failed_test(out, test);
  }
  out << console::counted(report.tests.size() - failed, "test") << " passed";
  if (failed > 0) out << ", " << failed << " failed";
  out << '\n';
  if (arguments.has(kCoverage)) {
    print_coverage(out, report.rules);
    print_coverage(out, report.rows);
  }
  return failed == 0 ? Exit::done : Exit::nothing;
}

}  // namespace

Command test_command() {
  return {
      .heading = kInspecting,
      .usage = {.name = "test",
                .synopsis = "RULES",
                .summary = "Run the `test` blocks of rules",
                .details = "`test NAME: actions --> conditions` applies the actions to an empty memory, runs to "
                           "quiescence, and passes if the conditions have a match. A failure shows the first condition "
                           "that fails and the facts nearest to it. Exits 1 if a test fails.",
                .groups = {{"Options", {kCoverage}}, limit_options()},
                .examples = {{"Run the tests of a file and of all that it imports", "jertl test pricing.jertl"},
                             {"See which rules still need a test", "jertl test pricing.jertl --coverage"}}},
      .run = run_test,
  };
}

}  // namespace jertl::cli
