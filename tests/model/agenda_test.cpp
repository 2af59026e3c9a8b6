// The agenda's short cuts against the naive evaluator: phases that sleep, spent and tied facts, ranked cross products.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "tests/model/random/dice.hpp"
#include "tests/model/replay.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

std::string agenda_rule(Dice& dice, unsigned number) {
  const std::string rank =
      dice.one_of({"", "by <<j.id>>", "by <<-j.id>>", "by <<j.size>>", "by <<w.left>>", "by <<j.id + w.id>>"});
  const std::string phase = dice.one_of({"", "", R"(step ~ {"is": "day"})", R"(step ~ {"is": "night"})"});
  const std::string tie =
      dice.one_of({"", "<<j.size <= w.left>>", "<<j.team == w.team>>", "not closed ~ <<@ == w.id>>"});
  const std::string body = dice.one_of({
      R"({0}: {1} job ~ j<<{{"open": true}}>>  worker ~ w<<{{"idle": true}}>> {2}
         --> j :+ {{"open": false}}  w :+ {{"idle": false}})",
      R"({0}: {1} job ~ j<<{{"open": true, "size": s}}>>  worker ~ w<<{{"left": n<<n >= s>>}}>> {2}
         --> j :+ {{"open": false}}  w :+ {{"left": <<n - s>>}})",
      R"(once: {1} job ~ {{"team": t, "size": s}}  worker ~ w<<{{"team": t, "left": n}}>>
         --> w :+ {{"left": <<n * 2 % 7 + s>>}})",
      R"(once {0}: {1} job ~ j  worker ~ w<<{{"left": n}}>> {2} --> w :+ {{"left": <<(n * 3 + j.id) % 5>>}})",
      R"({0}: {1} worker ~ w<<{{"left": n}}>>  waiting ~ j<<{{"id": i}}>> {2}
         --> ticket :+ [i, n]  w :+ {{"left": <<(n * 3 + i) % 7>>}})",
      R"(once {0}: {1} waiting ~ j<<{{"id": i}}>>  worker ~ w<<{{"left": n, "idle": true}}>> {2}
         --> w :+ {{"left": <<(n * 3 + i) % 7>>}})",
      R"(: step ~ s<<{{"is": phase}}>>  pair ~ [*_, i, *_]  not ticket ~ [i, _]
         --> ticket :+ [i, phase]  s :+ {{"last": i}})",
      R"(priority -1: step ~ s<<{{"is": "day"}}>> --> s :+ {{"is": "night"}})",
  });
  return fmt::format("rule r{} {}", number, fmt::format(fmt::runtime(body), rank, phase, tie));
}

Change agenda_change(Dice& dice) {
  const unsigned id = dice.below(6);
  const unsigned amount = dice.below(4);
  const unsigned team = dice.below(2);
  const auto verb = dice.percent(15) ? Change::Verb::remove : Change::Verb::add;
  const unsigned sort = dice.below(10);
  if (sort == 0) return {verb, "closed", std::to_string(id)};
  if (sort <= 2) return {verb, "step", dice.one_of({R"({"id": 0, "is": "day"})", R"({"id": 0, "is": "dawn"})"})};
  if (sort <= 5) {
    return {verb, "worker", fmt::format(R"({{"id": {}, "team": {}, "left": {}, "idle": true}})", id, team, amount)};
  }
  return {verb, "job", fmt::format(R"({{"id": {}, "team": {}, "size": {}, "open": true}})", id, team, amount)};
}

Scenario agenda_scenario(unsigned seed) {
  Dice dice(seed);
  Scenario scenario{.is_stored = seed % 4 == 0, .lowers_thresholds = seed % 3 != 0};
  for (const char* kind : {"job", "worker", "step"}) {
    scenario.declarations.push_back({fmt::format(R"(kind {} key "id")", kind)});
  }
  // Facts that one step derives are equally recent.
  scenario.declarations.push_back({R"(rule waits: job ~ j<<{"id": i}>>  not ticket ~ [i, _] --> waiting := j)"});
  scenario.declarations.push_back({R"(rule pairs: job ~ {"id": i, "size": s} --> pair := [i, s])"});
  for (unsigned number = dice.from_to(1, 4); number > 0; --number) {
    scenario.declarations.push_back({.text = agenda_rule(dice, number), .keeps_its_place = true});
  }
  for (const unsigned count : {14, 1, 2, 1, 6, 1, 1, 3}) {
    Step& step = scenario.steps.emplace_back(Step{dice.percent(15) ? Step::Event::reopen : Step::Event::none});
    for (unsigned change = 0; change < count; ++change) step.changes.push_back(agenda_change(dice));
    std::ranges::stable_sort(step.changes, {}, &Change::verb);
  }
  return scenario;
}

TEST_CASE("Phases, ranks and counters fire in the naive evaluator's order") {
  const Seeds seeds(100);
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = agenda_scenario(seed);
    const Verdict verdict = replay(scenario);
    if (!verdict.difference.empty()) FAIL(smallest_report(scenario));
    CHECK(verdict.commits > 0);
  }
}

}  // namespace
}  // namespace jertl::trial
