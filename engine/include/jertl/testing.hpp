// Runs the `test` blocks of rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jertl/explanation.hpp"
#include "jertl/options.hpp"
#include "jertl/rules.hpp"

namespace jertl {

struct TestReport {
  struct Test {
    std::string name;
    Location location;
    std::optional<Obstacle> obstacle;  ///< Set if its conditions have no match.
    std::vector<Diagnostic> errors;    ///< Of its run, if that was rolled back.

    bool passed() const { return !obstacle && errors.empty(); }
  };

  struct Coverage {
    std::string rule;
    Location location;
    bool fired = false;  ///< In any test whose run ended. A deriving rule fires when it concludes a fact.
  };

  struct Row {
    std::string table;
    Location location;
    std::string text;      ///< Its cells, between bars.
    bool reached = false;  ///< Whether it decided in any test.
  };

  /// Both in the order written, with those of imported files.
  std::vector<Test> tests;
  std::vector<Coverage> rules;
  std::vector<Diagnostic> warnings;  ///< Of the runs, one for each place.
  std::vector<Row> rows;             ///< Of all decision tables, in the order written.
};

/// Runs each test on an empty memory of its own. The limits in `options` apply to each.
TestReport run_tests(const Rules& rules, const Options& options = {});

}  // namespace jertl
