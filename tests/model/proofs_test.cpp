// The proofs of all facts of seeded random programs, replayed after every transaction.
#include <catch2/catch.hpp>

#include "jertl/session.hpp"
#include "tests/model/naive/evaluator.hpp"
#include "tests/model/proof_check.hpp"
#include "tests/model/random/generator.hpp"
#include "tests/model/replay.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

void check_proofs(Flavour flavour, unsigned usual_count) {
  const Seeds seeds(usual_count);
  std::size_t derived_steps = 0;
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    CAPTURE(seed);
    Scenario scenario = random_scenario(flavour, seed % 4 == 3, seed);
    scenario.shuffle_seed = 0;
    scenario.checks_proofs = true;
    const Verdict verdict = replay(scenario);
    if (!verdict.difference.empty()) FAIL(smallest_report(scenario));
    derived_steps += verdict.derived_steps;
  }
  if (seeds.end - seeds.first >= usual_count) CHECK(derived_steps > 10 * std::size_t{usual_count});
}

TEST_CASE("Each step of a proof follows from the facts that it cites") { check_proofs(Flavour::deriving, 40); }

TEST_CASE("Proofs through chains of pairs follow and are never circular") { check_proofs(Flavour::chains, 16); }

TEST_CASE("Proofs in dense graphs follow and are never circular") { check_proofs(Flavour::graphs, 1); }

TEST_CASE("Proofs follow from the facts that actions left") { check_proofs(Flavour::acting, 16); }

TEST_CASE("The replay of proofs finds each sort of flaw") {
  const std::string rules =
      "rule start: seed ~ x  not ban ~ x  <<sum(collect(edge ~ [a, _] --> a)) > 0>> --> on := x\n"
      "rule spread: on ~ a  edge ~ [a, b] --> on := b\n";
  Session session(Rules::parse(rules));
  naive::Evaluator model;
  model.use_rules(rules);
  for (const Fact& fact : {Fact{"seed", 1}, Fact{"edge", {1, 2}}, Fact{"edge", {2, 1}}}) {
    session.add(fact.kind, fact.value);
    model.add(fact.kind, fact.value);
  }
  session.run();
  model.run();
  Proof proof = session.why("on ~ _");
  const auto flaw = [&] { return flaw_in(proof, model.module(), model.memory()); };
  REQUIRE(flaw().empty());

  Proof::Step& first = proof.steps[proof.asked.at(0)];
  Proof::Step& second = proof.steps[proof.asked.at(1)];
  SECTION("a missing premise") { second.premises.pop_back(); }
  SECTION("a needless premise") { second.premises.push_back(first.premises.at(0)); }
  SECTION("a wrong rule") { second.rule = first.rule; }
  SECTION("a derived fact called given") { second.given = true; }
  SECTION("a missing absence") { first.absences.clear(); }
  SECTION("a missing part of a total") { proof.totals.at(0).parts.pop_back(); }
  SECTION("a cycle of sound steps") {
    const std::size_t edge_back = proof.totals.at(0).parts.at(1).facts.at(0);
    first = {.fact = first.fact, .rule = second.rule, .location = second.location};
    first.premises = {proof.asked[1], edge_back};
  }
  CHECK_FALSE(flaw().empty());
}

}  // namespace
}  // namespace jertl::trial
