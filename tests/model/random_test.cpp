// The engine against the naive evaluator, on seeded random programs and histories.
#include <catch2/catch.hpp>

#include "tests/model/random/generator.hpp"
#include "tests/model/replay.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

void check_seeds(Flavour flavour, bool is_stored, unsigned usual_count) {
  const Seeds seeds(usual_count);
  std::size_t commits = 0;
  std::size_t failures = 0;
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = random_scenario(flavour, is_stored, seed);
    const Verdict verdict = replay(scenario);
    if (!verdict.difference.empty()) FAIL(smallest_report(scenario));
    commits += verdict.commits;
    failures += verdict.failures;
  }
  // Scenarios that mostly failed would agree for no good reason.
  if (seeds.end - seeds.first >= usual_count) CHECK(commits > failures);
}

TEST_CASE("Derived facts agree with the naive evaluator after every change") {
  check_seeds(Flavour::deriving, false, 150);
}

TEST_CASE("Chains of pairs agree with the naive evaluator after every change") {
  check_seeds(Flavour::chains, false, 100);
}

TEST_CASE("Closures of dense graphs agree with the naive evaluator after every change") {
  check_seeds(Flavour::graphs, false, 8);
}

TEST_CASE("The agenda fires what the naive evaluator fires, in the same order") {
  check_seeds(Flavour::acting, false, 100);
}

TEST_CASE("Derived facts in a store agree with the naive evaluator across reopening") {
  check_seeds(Flavour::deriving, true, 30);
}

TEST_CASE("Chains of pairs in a store agree with the naive evaluator across reopening") {
  check_seeds(Flavour::chains, true, 30);
}

TEST_CASE("Dense graphs in a store agree with the naive evaluator across reopening") {
  check_seeds(Flavour::graphs, true, 4);
}

TEST_CASE("The agenda of a store fires what the naive evaluator fires across reopening") {
  check_seeds(Flavour::acting, true, 30);
}

}  // namespace
}  // namespace jertl::trial
