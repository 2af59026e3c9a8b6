// What a long-lived service leans on: forks, discarding, reloading, and the causes of failures.
#include <catch2/catch.hpp>
#include <thread>

#include "jertl/version.hpp"
#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

using Catch::Contains;
using Cause = RunError::Cause;

const char* const kNetwork = R"(
    kind order key "id"
    rule direct: edge ~ [a, b] --> path := [a, b]
    rule onward: path ~ [a, b]  edge ~ [b, c] --> path := [a, c]
    rule charge: order ~ {"id": id}  n := <<count(collect(charge ~ _ --> 1))>>  <<n < 9>>  not charge ~ [id, _]
        --> charge :+ [id, n]
    rule greet once: order ~ {"id": id} --> greeting :+ id
    rule ask [x]: --> asked := x)";

Session network(Session session) {
  session.add("edge", {1, 2});
  session.add("edge", {2, "three"});
  session.add("order", {{"id", 1.5}});
  session.put("setting", "rate", {{"z", 1}, {"a", 18446744073709551615U}});
  session.call("ask", {7});
  session.run();
  session.remove("greeting", 1.5);
  session.run();
  return session;
}

Rules pricing(int rate) {
  return Rules::parse("rule price: item ~ n --> price := <<n * " + std::to_string(rate) + ">>");
}

Cause cause_of_run(Session& session) {
  try {
    session.run();
  } catch (const RunError& error) {
    return error.cause();
  }
  throw std::logic_error("the run did not fail");
}

struct HostTrouble {
  int code;
};

class Doubles : public Source {
 public:
  std::optional<boost::json::value> find(const boost::json::value& key) override {
    if (key == 13) throw HostTrouble{13};
    return std::optional<boost::json::value>(std::in_place, key.as_int64() * factor);
  }
  void scan(const std::function<void(const boost::json::value&, const boost::json::value&)>& /*visit*/) override {}

  std::int64_t factor = 2;
};

TEST_CASE("Requests whose keys look alike keep their own keys") {
  Session session(Rules::parse("rule echo: request ~ x --> answer := x"));
  session.checkpoint();
  const boost::json::array requests{{{"ab", 1}, {"cd", 2}},
                                    {{"ax", 1}, {"cd", 2}},
                                    {{"cd", 1}, {"ab", 2}},
                                    {{"ab", {{"ay", 3}, {"cz", 4}}}, {"cd", 2}},
                                    {{"", 1}},
                                    boost::json::object()};
  const bool resets = GENERATE(false, true);
  for (const auto& first : requests) {
    for (const auto& request : requests) {
      for (const auto& each : {first, request}) {
        session.add("request", each);
        session.run();
        CHECK(session.facts("answer").at(0) == each);
        resets ? session.reset() : session.remove("request", each);
      }
    }
  }
}

TEST_CASE("A fork starts as its session stands, and goes its own way") {
  const ScratchFolder folder;
  std::optional<Session> session(std::in_place, Rules::parse(kNetwork));
  if (GENERATE(false, true)) {
    network(Session(Rules::parse(kNetwork), folder / "db"));
    session = Session::open(folder / "db");
  } else {
    session = network(std::move(*session));
  }
  session->add("edge", {8, 9});
  Session fork = session->fork();
  CHECK(fork.run().added().empty());
  CHECK(to_json(fork.get("setting", "rate").value()) == R"({"z":1,"a":18446744073709551615})");

  fork.remove("edge", {1, 2});
  fork.drop("ask", {7});
  fork.add("order", {{"id", 2}});
  fork.run();
  session->run();
  CHECK(facts(*session, "path") == R"([1,2] [1,"three"] [2,"three"] [8,9])");
  CHECK(facts(*session, "charge") == "[1.5,0]");
  session.reset();
  CHECK(facts(fork, "path") == R"([2,"three"])");
  CHECK(facts(fork, "charge") == "[1.5,0] [2,1]");
  CHECK(facts(fork, "greeting") == "2");
  CHECK(facts(fork, "asked").empty());

  fork.reset();
  CHECK(facts(fork, "path") == R"([1,2] [1,"three"] [2,"three"])");
  CHECK(facts(fork.fork(), "asked") == "7");
}

TEST_CASE("A fork keeps the recency of facts") {
  Session session(Rules::parse("rule pick: go ~ _  n ~ n  not picked ~ _ --> picked :+ n"));
  for (const int number : {3, 9, 5}) session.add("n", number);
  session.run();
  Session fork = session.fork();
  fork.add("go", true);
  fork.run();
  CHECK(facts(fork, "picked") == "5");
}

TEST_CASE("A fork of a session that has not run has its rules, and not those that are staged") {
  Session session(pricing(2));
  session.replace_rules(pricing(3));
  Session fork = session.fork();
  fork.add("item", 1);
  fork.run();
  CHECK(facts(fork, "price") == "2");
}

TEST_CASE("A fork shares the sources, and keeps what they have answered") {
  Session session(Rules::parse("rule r: n ~ n  n@twice ~ m --> m := m"));
  const auto source = std::make_shared<Doubles>();
  session.attach("twice", source);
  session.add("n", 1);
  session.run();
  Session fork = session.fork();
  source->factor = 10;
  fork.add("n", 5);
  fork.run();
  CHECK(facts(fork, "m") == "2 50");
  fork.refresh("twice");
  fork.run();
  CHECK(facts(fork, "m") == "10 50");
}

TEST_CASE("Forks work on their own threads") {
  const Session session = network(Session(Rules::parse(kNetwork)));
  std::array<std::size_t, 3> paths{};
  std::vector<std::thread> threads;
  threads.reserve(paths.size());
  for (std::size_t& seen : paths) {
    threads.emplace_back([&seen, fork = session.fork()]() mutable {
      for (int request = 10; request < 30; ++request) {
        fork.reset();
        fork.add("edge", {request, 1});
        fork.run();
        seen += fork.count("path");
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(paths == std::array<std::size_t, 3>{120, 120, 120});
}

TEST_CASE("What is discarded does not commit with the next request") {
  const ScratchFolder folder;
  Session session(pricing(2), folder / "db");
  session.add("item", 1);
  session.replace_rules(pricing(3));
  CHECK_THROWS_AS(session.add("no kind", 1), InputError);
  session.discard();
  session.add("item", 5);
  session.run();
  CHECK(facts(session, "price") == "10");
}

TEST_CASE("Reloading changes the rules and moves the checkpoint, or does neither") {
  Session session(pricing(2));
  session.add("item", 1);
  session.run();
  session.checkpoint();
  const auto request = [&] {
    session.reset();
    session.add("item", 10);
    const std::size_t added = session.run().added_count();
    return facts(session, "price") + " by " + std::to_string(added);
  };
  CHECK(request() == "2 20 by 2");
  CHECK(session.reload(pricing(3)).added() == std::vector<Fact>{{"price", 3}});
  CHECK(request() == "3 30 by 2");
  CHECK_THROWS_AS(session.reload(Rules::parse("rule price: item ~ n --> price := <<n / 0>>")), RunError);
  CHECK(request() == "3 30 by 2");

  session.subscribe([](const Changes& changes) {
    if (changes.removed_count() > 0) throw HostTrouble{};
  });
  CHECK_THROWS_AS(session.reload(pricing(4)), HostTrouble);
  CHECK(request() == "4 40 by 2");
}

TEST_CASE("Reloading without a checkpoint keeps the facts") {
  const ScratchFolder folder;
  Session session = GENERATE(false, true) ? Session(pricing(2), folder / "db") : Session(pricing(2));
  session.add("item", 1);
  session.run();
  session.add("item", 2);
  session.reload(pricing(3));
  CHECK(facts(session, "price") == "3");
}

TEST_CASE("A reset that drops staged rules says so") {
  Session session(pricing(2));
  session.replace_rules(pricing(3));
  session.reset();
  session.add("item", 1);
  CHECK_THAT(session.run().warnings().at(0).text, Contains("reload()"));
  CHECK(facts(session, "price") == "2");
}

TEST_CASE("A failed run tells its cause") {
  const auto cause = [](const char* rule, const Limits& limits, bool cancels = false) {
    Session session(Rules::parse(rule), Options{.limits = limits});
    if (cancels) session.on_progress([&](const Progress&) { session.cancel(); });
    session.add("n", 0);
    return cause_of_run(session);
  };
  const char* const endless = "rule up: n ~ n --> n := <<n + 1>>";
  CHECK(cause("rule r: n ~ n --> m := <<1 / n>>", {}) == Cause::rule);
  CHECK(cause(endless, {}, true) == Cause::cancelled);
  CHECK(cause(endless, {.timeout = std::chrono::microseconds(1)}) == Cause::timeout);
  CHECK(cause("rule r: n ~ n --> m := <<range(n, 100000000)>>", {.max_memory = 1 << 20}) == Cause::memory);
  CHECK(cause(endless, {.max_steps = 10}) == Cause::limit);
  CHECK(cause(endless, {.max_facts = 10}) == Cause::limit);
  CHECK(cause("rule r: n ~ n --> n := [n]", {.max_depth = 8}) == Cause::limit);

  Session session(Rules::parse("rule r: --> n :+ 1"));
  session.on_firing([&](const Firing&) { session.discard(); });
  CHECK(cause_of_run(session) == Cause::misuse);
}

TEST_CASE("The host's own exception is nested in the RunError") {
  const auto raise = [](auto /*arguments*/) -> boost::json::value { throw HostTrouble{13}; };
  const char* text = GENERATE("rule r: n ~ n --> m := <<raise(n)>>", "rule r: n ~ n  n@twice ~ m --> m := m",
                              "rule r: n ~ n --> m :+ n");
  Session session(Rules::parse(text, "r", {.functions = {{"raise", 1, raise}}}));
  session.attach("twice", std::make_shared<Doubles>());
  session.on_firing([](const Firing&) { throw HostTrouble{13}; });
  session.add("n", 13);
  try {
    session.run();
    FAIL("the run did not fail");
  } catch (const RunError& error) {
    CHECK(error.cause() == Cause::host);
    CHECK_THROWS_AS(std::rethrow_if_nested(error), HostTrouble);
  }
}

TEST_CASE("Proofs and obstacles write themselves as text, JSON and Graphviz") {
  Session session(pricing(2));
  session.add("item", 4);
  session.run();
  const Proof proof = session.why("price ~ 8");
  CHECK(proof.to_text() == "price 8  by rule price (<rules>:1)\n  item 4  given\n");
  CHECK(parse_json(proof.to_json()).at_pointer("/premises/0/value") == 4);
  CHECK_THAT(proof.to_dot(), Catch::StartsWith("digraph proof {") && Contains(R"([label="item 4")"));

  const Obstacle obstacle = session.why_not(R"(price ~ "a&b")").value();
  CHECK_THAT(obstacle.to_text(), Catch::StartsWith("price ~ \"a&b\"\n") && Contains("rule price"));
  CHECK(parse_json(obstacle.to_json()).at_pointer("/causes/0/rule") == "price");
  CHECK_THAT(obstacle.to_dot(), Contains(R"(price ~ \"a&amp;b\")") && Contains("obstacle_0 -> obstacle;"));
}

TEST_CASE("The version's text and its numbers agree") {
  constexpr bool kIsLater = JERTL_VERSION_AT_LEAST(JERTL_VERSION_MAJOR, JERTL_VERSION_MINOR + 1);
  static_assert(JERTL_VERSION_AT_LEAST(1, 0) && !kIsLater);
  CHECK(std::to_string(JERTL_VERSION_MAJOR) + '.' + std::to_string(JERTL_VERSION_MINOR) + '.' +
            std::to_string(JERTL_VERSION_PATCH) ==
        JERTL_VERSION);
}

}  // namespace
}  // namespace jertl::shown
