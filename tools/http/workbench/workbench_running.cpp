// Runs the drafts, and answers questions about the outcome.
#include <fmt/core.h>

#include <functional>
#include <limits>
#include <utility>

#include "engine/api/tooling.hpp"
#include "jertl/json.hpp"
#include "jertl/testing.hpp"
#include "store/base/interruption.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/heap_quota.hpp"
#include "tools/http/web/inputs.hpp"
#include "tools/http/workbench/trees.hpp"
#include "tools/http/workbench/workbench.hpp"

namespace jertl::http {
namespace {

boost::json::array tests_json(const TestReport& report) {
  boost::json::array tests;
  for (const TestReport::Test& test : report.tests) {
    boost::json::object one{{"name", test.name},
                            {"location", location_json(test.location)},
                            {"passed", test.passed()},
                            {"errors", diagnostics_json(test.errors)}};
    if (test.obstacle) one["obstacle"] = obstacle_forest(*test.obstacle);
    tests.emplace_back(std::move(one));
  }
  return tests;
}

boost::json::array tables_json(const Rules& rules) {
  const auto strings = [](const std::vector<std::string>& texts) {
    return boost::json::array(texts.begin(), texts.end());
  };
  boost::json::array tables;
  for (const tooling::TableView& table : tooling::tables(rules)) {
    boost::json::array rows;
    for (const tooling::TableView::Row& row : table.rows)
      rows.push_back({{"location", location_json(row.location)}, {"cells", strings(row.cells)}});
    tables.push_back({{"name", table.name},
                      {"policy", table.policy},
                      {"location", location_json(table.location)},
                      {"inputs", strings(table.inputs)},
                      {"outputs", strings(table.outputs)},
                      {"rows", std::move(rows)}});
  }
  return tables;
}

}  // namespace

// Each run starts from nothing, as `jertl run` does, because what action rules did for an earlier draft would stay.
boost::json::object Workbench::run(const Request& request, std::uint64_t turn) {
  thread_local std::function<bool()> is_superseded;
  is_superseded = [this, turn] { return last_turn_ != turn; };
  const store::Interruption interruption([]() noexcept { return is_superseded(); });
  const auto give_way = [] {
    if (is_superseded()) throw Refusal(409, "a later edit has taken this one's place");
  };
  give_way();
  const Fields body(request, {"drafts"});
  const Rules rules = files_.compile(body.object("drafts"));
  boost::json::object answer;
  try {
    Session session(rules, options_);
    for (const FactFile& file : files_.facts(body.object("drafts"))) session.add_file(file);
    const auto [warnings, concluded] = [&session] {
      const Changes changes = session.run();
      return std::pair(changes.warnings(), changes.result_kinds());
    }();
    give_way();
    outcome_.take(std::move(session), concluded, Parameters(request, {"first"}).flag("first"));
    answer = {{"kinds", outcome_.kinds()}, {"tables", tables_json(rules)}, {"diagnostics", diagnostics_json(warnings)}};
  } catch (const Error& error) {
    answer["diagnostics"] = diagnostics_json(error.diagnostics());
  }
  give_way();
  answer["tests"] = tests_json(run_tests(rules, options_));
  return answer;
}

boost::json::object Workbench::facts(const Request& request) {
  constexpr std::size_t kLongestPage = 1000;
  const Parameters parameters(request, {"offset", "limit"});
  const Fields body(request, {"kind", "text"});
  return outcome_.page(body.text("kind"), body.text("text"),
                       parameters.number("offset", 0, std::numeric_limits<std::size_t>::max()).value_or(0),
                       parameters.number("limit", 1, kLongestPage).value_or(kLongestPage));
}

boost::json::object Workbench::why(const Request& request) {
  const Fields body(request, {"kind", "fact", "conditions"});
  boost::json::object supplied;
  std::string conditions;
  if (body.has("conditions")) {
    conditions = body.text("conditions");
  } else {
    conditions = fmt::format("{0} ~ {0}_one", body.text("kind"));
    supplied[body.text("kind") + "_one"] = parse_json(body.text("fact"), kBodyName, options_.limits);
  }
  return within_quota(*options_.limits.max_memory,
                      [&] { return proof_forest(outcome_.session().why(conditions, supplied)); });
}

boost::json::object Workbench::why_not(const Request& request) {
  const Fields body(request, {"conditions"});
  return within_quota(*options_.limits.max_memory, [&] {
    const std::optional<Obstacle> obstacle = outcome_.session().why_not(body.text("conditions"));
    return obstacle ? boost::json::object{{"obstacle", obstacle_forest(*obstacle)}} : boost::json::object();
  });
}

}  // namespace jertl::http
