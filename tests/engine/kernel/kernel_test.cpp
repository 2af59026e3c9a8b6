// The kernel against nested loops, on random rules and graphs, and its limits.
#include "engine/join/kernel/kernel.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>

#include "store/base/budget.hpp"
#include "store/base/faults.hpp"
#include "store/tables/pairs/pair_table.hpp"
#include "store/values/pool.hpp"

namespace jertl::kernel {
namespace {

using store::Value;
using NumberRows = std::set<std::vector<int>>;

Atom input(std::size_t relation, std::vector<std::size_t> variables) {
  return {Atom::Source::input, relation, std::move(variables)};
}

Atom derived(std::size_t relation, std::vector<std::size_t> variables) {
  return {Atom::Source::derived, relation, std::move(variables)};
}

const PairRule kCopy{0, {0, 1}, {input(0, {0, 1})}};
const PairRule kLeftLinear{0, {0, 2}, {derived(0, {0, 1}), input(0, {1, 2})}};
const PairRule kRightLinear{0, {0, 2}, {input(0, {0, 1}), derived(0, {1, 2})}};
const PairRule kSquaring{0, {0, 2}, {derived(0, {0, 1}), derived(0, {1, 2})}};

struct Problem {
  std::vector<PairRule> rules;
  std::vector<NumberRows> inputs;
  std::vector<NumberRows> seeds{1};
};

void match_by_loops(const Problem& problem, const PairRule& rule, const std::vector<NumberRows>& known,
                    std::size_t next, const std::map<std::size_t, int>& bound, NumberRows& found) {
  if (next == rule.atoms.size()) {
    const auto differ = [&](const auto& pair) { return bound.at(pair.first) != bound.at(pair.second); };
    if (std::ranges::all_of(rule.unequal, differ)) {
      found.insert({bound.at(rule.head_variables[0]), bound.at(rule.head_variables[1])});
    }
    return;
  }
  const Atom& atom = rule.atoms[next];
  for (const std::vector<int>& row : (atom.source == Atom::Source::input ? problem.inputs : known)[atom.relation]) {
    std::map<std::size_t, int> more = bound;
    const auto binds = [&](std::size_t variable, int value) {
      return more.emplace(variable, value).first->second == value;
    };
    if (std::ranges::equal(atom.variables, row, binds)) match_by_loops(problem, rule, known, next + 1, more, found);
  }
}

std::vector<NumberRows> solve_by_loops(const Problem& problem) {
  for (std::vector<NumberRows> known = problem.seeds;;) {
    std::vector<NumberRows> next = known;
    for (const PairRule& rule : problem.rules) match_by_loops(problem, rule, known, 0, {}, next[rule.head]);
    if (next == known) return known;
    known = next;
  }
}

std::vector<Value> flat_values(const NumberRows& rows) {
  std::vector<Value> values;
  for (const std::vector<int>& row : rows) {
    for (const int number : row) values.push_back(Value::small(number));
  }
  return values;
}

struct KernelRig {
  Job job_for(const Problem& problem) {
    tables.resize(problem.seeds.size());
    Job job{problem.rules};
    for (const NumberRows& rows : problem.inputs) job.inputs.push_back({flat_values(rows)});
    for (std::size_t index = 0; index < tables.size(); ++index) {
      job.derived.push_back({&tables[index], flat_values(problem.seeds[index])});
    }
    return job;
  }
  Outcome run(Job job) { return run_kernel(std::move(job), pool, budget); }
  std::vector<NumberRows> results() const {
    std::vector<NumberRows> all;
    for (const store::PairTable& table : tables) {
      table.for_each(store::Moment::now, [&rows = all.emplace_back()](Value first, Value second) {
        return rows.insert({static_cast<int>(first.small()), static_cast<int>(second.small())}).second;
      });
    }
    return all;
  }

  store::Pool pool;
  store::Budget budget;
  std::vector<store::PairTable> tables;
};

NumberRows random_rows(std::mt19937& dice, std::size_t width, unsigned count, unsigned range) {
  NumberRows rows;
  for (; count > 0; --count) {
    std::vector<int> row(width);
    for (int& number : row) number = static_cast<int>(dice() % range);
    rows.insert(row);
  }
  return rows;
}

NumberRows line_graph(int edges) {
  NumberRows rows;
  for (int node = 0; node < edges; ++node) rows.insert({node, node + 1});
  return rows;
}

/// Inputs 0 and 1 have two columns, and input 2 has one.
PairRule random_pair_rule(std::mt19937& dice, std::size_t derived_count) {
  for (;;) {
    const auto variable = [&, count = 1 + dice() % 4] { return dice() % count; };
    PairRule rule{dice() % derived_count, {variable(), variable()}};
    for (auto count = 1 + dice() % 3; count > 0; --count) {
      const auto pick = dice() % 5;
      rule.atoms.push_back(pick == 2  ? input(2, {variable()})
                           : pick < 2 ? input(pick, {variable(), variable()})
                                      : derived(dice() % derived_count, {variable(), variable()}));
    }
    if (dice() % 3 == 0) rule.unequal.emplace_back(variable(), variable());
    if (kernel_accepts(rule) && (rule.head_variables[0] != rule.head_variables[1] || dice() % 8 == 0)) return rule;
  }
}

TEST_CASE("The kernel agrees with nested loops on random rules, also when it replaces an earlier result") {
  std::mt19937 dice(GENERATE(range(0U, 150U)));
  Problem problem{.seeds = std::vector<NumberRows>(1 + dice() % 2)};
  for (auto count = 1 + dice() % 4; count > 0; --count)
    problem.rules.push_back(random_pair_rule(dice, problem.seeds.size()));
  KernelRig rig;
  for (int run = 0; run < 2; ++run) {
    problem.inputs = {random_rows(dice, 2, 7, 7), random_rows(dice, 2, 4, 7), random_rows(dice, 1, 5, 7)};
    for (NumberRows& seeds : problem.seeds) seeds = random_rows(dice, 2, dice() % 4, 7);
    rig.run(rig.job_for(problem));
    REQUIRE(rig.results() == solve_by_loops(problem));
  }
}

TEST_CASE("Every way to write a closure finds what a search from each node finds, on any number of threads") {
  const auto [nodes, edges] = GENERATE(table<unsigned, unsigned>({{700, 5000}, {6000, 5000}}));
  std::mt19937 dice(3);
  const NumberRows graph = random_rows(dice, 2, edges, nodes);
  std::vector<std::vector<int>> successors(nodes);
  for (const std::vector<int>& edge : graph) successors[edge[0]].push_back(edge[1]);
  std::vector<std::vector<bool>> reaches(nodes, std::vector<bool>(nodes));
  std::size_t count = 0;
  for (unsigned source = 0; source < nodes; ++source) {
    for (std::vector<int> open = successors[source]; !open.empty();) {
      const int node = open.back();
      open.pop_back();
      if (reaches[source][node]) continue;
      reaches[source][node] = true;
      ++count;
      for (const int successor : successors[node]) open.push_back(successor);
    }
  }

  for (const PairRule& recursion : {kLeftLinear, kRightLinear, kSquaring}) {
    for (const std::size_t threads : {1, 3}) {
      KernelRig rig;
      Job job = rig.job_for({{kCopy, recursion}, {graph}});
      job.threads = threads;
      const Outcome outcome = rig.run(job);
      CHECK(rig.tables[0].size() == count);
      CHECK(outcome.costs[0].kept + outcome.costs[1].kept == count);
      CHECK(rig.tables[0].for_each(store::Moment::now,
                                   [&](Value from, Value to) -> bool { return reaches[from.small()][to.small()]; }));
    }
  }
}

TEST_CASE("The kernel follows a long line through two relations, a round at a time") {
  const PairRule odd{1, {0, 2}, {derived(0, {0, 1}), input(0, {1, 2})}};
  const PairRule even{0, {0, 2}, {derived(1, {0, 1}), input(0, {1, 2})}};
  KernelRig rig;
  const Outcome outcome = rig.run(rig.job_for({{odd, even}, {line_graph(20'000)}, {{{0, 0}}, {}}}));
  CHECK(rig.tables[0].size() == 10'001);
  CHECK(rig.tables[1].size() == 10'000);
  CHECK(outcome.rounds == 20'001);
}

TEST_CASE("The kernel reads a pair table as an input") {
  store::PairTable edges;
  edges.insert(Value::small(2), Value::small(3));
  edges.insert(Value::small(1), Value::small(2));
  KernelRig rig;
  Job job = rig.job_for({{kCopy, kLeftLinear}, {{}}, {{{0, 1}}}});
  job.inputs[0].table = &edges;
  rig.run(job);
  CHECK(rig.results()[0] == NumberRows{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}});
}

TEST_CASE("The kernel's inequality holds 4 and 4.0 to be equal, at any depth") {
  KernelRig rig;
  Job job = rig.job_for({{{0, {1, 2}, {input(0, {0, 1}), input(0, {0, 2})}, {{1, 2}}}}, {{}}});
  const Value four = Value::small(4);
  const Value float_four = rig.pool.floating(4.0);
  const Value one_way = rig.pool.array(std::array{four, float_four});
  const Value other_way = rig.pool.array(std::array{float_four, four});
  for (const Value child : {four, float_four, one_way, other_way}) {
    job.inputs[0].values.insert(job.inputs[0].values.end(), {Value::null(), child});
  }
  rig.run(job);
  CHECK(rig.tables[0].size() == 8);
  CHECK_FALSE(rig.tables[0].contains(four, float_four));
  CHECK_FALSE(rig.tables[0].contains(one_way, other_way));
}

TEST_CASE("The kernel refuses cycles, cross products and inequalities between distant variables") {
  CHECK_FALSE(kernel_accepts({0, {0, 1}, {input(0, {0, 1}), input(0, {1, 2}), input(0, {2, 0})}}));
  CHECK_FALSE(kernel_accepts({0, {0, 1}, {input(0, {0, 1}), input(1, {1, 0})}}));
  CHECK_FALSE(kernel_accepts({0, {0, 1}, {input(0, {0}), input(0, {1})}}));
  CHECK_FALSE(kernel_accepts({0, {0, 3}, {input(0, {0, 1}), input(0, {1, 2}), input(0, {2, 3})}, {{0, 2}}}));
}

TEST_CASE("A kernel that passes a cap or is cancelled changes no table") {
  KernelRig rig;
  Job job = rig.job_for({{kCopy, GENERATE(kLeftLinear, kSquaring)}, {line_graph(2000)}});
  job.threads = 2;
  SECTION("rounds") {
    job.max_rounds = 3;
    CHECK(rig.run(job).end == Outcome::End::too_many_rounds);
  }
  SECTION("facts") {
    job.max_facts = 100'000;
    CHECK(rig.run(job).end == Outcome::End::too_many_facts);
  }
  SECTION("cancelled") {
    rig.budget.cancel();
    CHECK_THROWS_AS(rig.run(job), store::LimitPassed);
  }
  CHECK(rig.tables[0].size() == 0);
}

TEST_CASE("The kernel describes a rule as a product, whatever the order of its atoms") {
  const PairRule cousins{
      0, {1, 3}, {input(0, {2, 3}), input(0, {0, 1}), derived(0, {0, 2}), input(0, {3, 4})}, {{1, 3}}};
  CHECK(describe(std::vector{kCopy, cousins}, std::vector<std::string>{"edge"}, std::vector<std::string>{"peer"}) ==
        std::vector<std::string>{"peer gains edge, once",
                                 "peer gains unequal(reverse(edge) . peer . edge . sources(edge)), in rounds"});
}

}  // namespace
}  // namespace jertl::kernel
