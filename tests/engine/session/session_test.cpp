// A Session's changes, runs, questions and listeners.
#include <catch2/catch.hpp>

#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

using Catch::Contains;

constexpr const char* kShop = R"(
kind order key "id" ~ {"total": _}
rule large: order ~ {"id": id, "total": t<<t > 100>>} --> large := id
rule share: order ~ {"id": id, "total": t, "parts": n} --> share := [id, <<t / n>>]
collate over [least]: order ~ {"id": id, "total": <<@ > least>>}
)";

/// Holds the large order 1 and the small order 2.
Session shop() {
  Session session(Rules::parse(kShop, "shop.jertl"));
  session.add("order", {{"id", 1}, {"total", 120}});
  session.add("order", {{"id", 2}, {"total", 30}});
  session.run();
  return session;
}

TEST_CASE("A session shows what is staged only after a run") {
  Session session = shop();
  session.add("order", {{"id", 2}, {"total", 300}});
  session.remove_key("order", 1);
  CHECK(facts(session, "large") == "1");
  const Changes changes = session.run();
  CHECK(facts(session, "large") == "2");
  CHECK(changes.added() == std::vector<Fact>{{"large", 2}, {"order", {{"id", 2}, {"total", 300}}}});
  CHECK(changes.removed_count() == 3);
  CHECK(session.kinds() == std::vector<std::string>{"large", "order"});
}

TEST_CASE("A session puts, gets and removes facts by key") {
  Session session = shop();
  session.put("note", "a", "first");
  session.put("note", "a", "second");
  session.remove("order", {{"id", 1}});
  session.remove("order", {{"id", 99}});
  CHECK(session.run().added() == std::vector<Fact>{{"note", "second", "a"}});
  CHECK(listed(std::array{session.get("note", "a").value(), session.get("order", 2).value()}) ==
        R"("second" {"id":2,"total":30})");
  CHECK(!session.get("order", 1));
  CHECK(!session.get("unheard_of", 1));
  CHECK(session.count("large") == 0);
}

TEST_CASE("A fact that is refused stages nothing, and spares the others") {
  Session session = shop();
  session.add("order", {{"id", 3}, {"total", 101}});
  CHECK_THAT(failure<InputError>([&] { session.add("order", {{"id", 4}}); }), Contains("kind `order`"));
  CHECK_THAT(failure<InputError>([&] { session.add("two words", 1); }), Contains("cannot be a kind"));
  CHECK_THAT(failure<InputError>([&] { session.add("note", std::nan("")); }), Contains("NaN"));
  CHECK_THAT(failure<InputError>([&] { session.add("note", "\xff"); }), Contains("UTF-8"));
  CHECK(session.run().added_count() == 2);
}

TEST_CASE("A run that fails names its line, changes nothing and keeps nothing staged") {
  Session session = shop();
  session.remove_key("order", 1);
  session.add("order", {{"id", 3}, {"total", 500}, {"parts", 0}});
  CHECK_THAT(failure<RunError>([&] { session.run(); }), Catch::StartsWith("shop.jertl:4:"));
  CHECK(facts(session, "large") == "1");
  CHECK(session.run().to_json() == R"({"added":[],"removed":[]})");
}

TEST_CASE("What follows from a call lasts until the call is dropped") {
  Session session(Rules::parse("rule double [n]: --> doubled := <<2 * n>>"));
  session.call("double", {4});
  session.call("double", {5});
  session.run();
  CHECK(facts(session, "doubled") == "8 10");
  session.drop("double", {4});
  session.run();
  CHECK(facts(session, "doubled") == "10");
  CHECK_THAT(failure<InputError>([&] { session.call("duoble", {1}); }), Contains("did you mean `double`?"));
}

TEST_CASE("A session answers conditions and named collates") {
  const Session session = shop();
  CHECK(listed(session.query(R"(order ~ {"id": id}  not large ~ id)")) == R"({"id":2})");
  CHECK(listed(session.query("over", {{"least", 50}})) == R"({"least":50,"id":1})");
  CHECK_THAT(failure<RulesError>([&] { session.query("order ~ {"); }), Contains("<query>:1:"));
}

TEST_CASE("A session explains a fact and the absence of one") {
  const Session session = shop();
  const Proof proof = session.why("large ~ id", {{"id", 1}});
  const Proof::Step& conclusion = proof.steps.at(proof.asked.at(0));
  CHECK(conclusion.rule == "large");
  CHECK(proof.steps.at(conclusion.premises.at(0)).given);
  CHECK(session.why("large ~ 2").asked.empty());
  CHECK(!session.why_not("large ~ 1"));
  CHECK(session.why_not("large ~ 2").value().causes.at(0).rule == "large");
}

TEST_CASE("New rules take effect at the next run, unless it fails") {
  Session session = shop();
  session.replace_rules(Rules::parse(R"(kind order key "id"  rule bad: order ~ _ --> large := <<1 / 0>>)"));
  CHECK_THROWS_AS(session.run(), RunError);
  session.add("order", {{"id", 3}, {"total", 101}});
  session.run();
  CHECK(facts(session, "large") == "1 3");

  session.replace_rules(Rules::parse(R"(kind order key "id"  rule all: order ~ {"id": id} --> large := id)"));
  CHECK(facts(session, "large") == "1 3");
  CHECK(session.run().added() == std::vector<Fact>{{"large", 2}});
}

TEST_CASE("A subscriber hears of commits alone, until it leaves") {
  Session session = shop();
  std::string heard;
  const std::size_t subscription = session.subscribe(
      [&](const Changes& changes) { heard += changes.to_json({"large"}) + " with " + facts(session, "large"); });
  session.add("order", {{"id", 3}, {"total", 500}, {"parts", 0}});
  CHECK_THROWS_AS(session.run(), RunError);
  session.add("order", {{"id", 4}, {"total", 500}});
  session.run();
  session.unsubscribe(subscription);
  session.remove_key("order", 4);
  session.run();
  CHECK(heard == R"({"added":[{"kind":"large","value":4}],"removed":[]} with 1 4)");
}

TEST_CASE("A subscriber that throws neither undoes the commit nor silences the others") {
  Session session = shop();
  int heard = 0;
  const std::size_t thrower = session.subscribe([](const Changes&) { throw std::domain_error("no line"); });
  session.subscribe([&](const Changes&) { ++heard; });
  session.remove_key("order", 1);
  CHECK_THROWS_AS(session.run(), std::domain_error);
  CHECK(session.count("large") == 0);
  session.unsubscribe(thrower);
  session.run();
  CHECK(heard == 2);
}

TEST_CASE("A listener that uses its session in the middle of a run fails that run") {
  Session session(Rules::parse("rule copy: n ~ n --> m :+ n"));
  session.on_firing([&](const Firing&) { session.count("m"); });
  session.add("n", 1);
  CHECK_THAT(failure<RunError>([&] { session.run(); }), Contains("inside its own run"));
  session.on_firing({});
  session.add("n", 2);
  session.run();
  CHECK(facts(session, "m") == "2");
}

TEST_CASE("Changes outlive the next run and their session") {
  std::optional<Session> session = shop();
  session->remove_key("order", 2);
  const Changes first = session->run();
  session->remove_key("order", 1);
  const Changes second = session->run();
  session.reset();
  CHECK(first.removed() == std::vector<Fact>{{"order", {{"id", 2}, {"total", 30}}}});
  CHECK(second.removed().at(0) == Fact{"large", 1});
}

TEST_CASE("A cancellation that comes early stops the next run, and only that") {
  Session session = shop();
  session.cancel();
  session.remove_key("order", 1);
  CHECK_THAT(failure<RunError>([&] { session.run(); }), Contains("cancelled"));
  CHECK(session.run().removed_count() == 0);
}

TEST_CASE("A reset without a checkpoint leaves the rules and no facts") {
  Session session(Rules::parse("rule idle: not job ~ _ --> idle := true  rule start: --> job :+ 1"));
  for (int round = 0; round < 2; ++round) {
    session.run();
    CHECK(facts(session, "job") == "1");
    session.add("job", 2);
    session.reset();
    CHECK(session.kinds().empty());
  }
}

TEST_CASE("Each decision after a checkpoint is that of a fresh session") {
  const Rules rules = Rules::parse(R"(
    kind stock key "sku"
    rule direct: link ~ [a, b] --> reach := [a, b]
    rule onward: reach ~ [a, b]  link ~ [b, c] --> reach := [a, c]
    rule take once: wish ~ sku  stock ~ s<<{"sku": sku, "left": n<<n > 0>>}>> --> s :+ {"left": <<n - 1>>}
    rule empty: stock ~ {"sku": sku, "left": 0} --> sold_out := sku
    rule left: --> left := <<sum(collect(stock ~ {"left": n} --> n))>>)");
  const auto with_reference_facts = [&] {
    Session session(rules);
    for (int number = 0; number < 70; ++number) {
      session.add("stock", {{"sku", number}, {"left", number % 3}});
      if (number % 5 != 0) session.add("link", {number, number + 1});
    }
    session.run();
    return session;
  };
  const auto decide = [](Session& session, int request) {
    session.add("wish", request);
    session.add("link", {5 * request, 5 * request + 1});
    if (request % 3 == 0) session.run();
    session.remove("link", {request, request + 1});
    session.run();
    return facts(session, "reach") + facts(session, "stock") + facts(session, "sold_out") + facts(session, "left");
  };
  Session reused = with_reference_facts();
  reused.checkpoint();
  for (const int request : {1, 1, 2, 3, 3, 9, 1, 13}) {
    Session fresh = with_reference_facts();
    reused.reset();
    CHECK(decide(reused, request) == decide(fresh, request));
  }
}

TEST_CASE("A store keeps a session's facts and rules, and cannot be reset") {
  const ScratchFolder folder;
  {
    Session session(Rules::parse(kShop), folder / "orders.db");
    session.add("order", {{"id", 7}, {"customer", "c1"}, {"total", 120.5}});
    session.run();
    CHECK_THAT(failure<Error>([&] { session.reset(); }), Contains("in memory"));
  }
  Session session = Session::open(folder / "orders.db");
  session.add("order", {{"id", 8}, {"total", 101}});
  session.run();
  CHECK(facts(session, "large") == "7 8");
  CHECK_THROWS_AS(Session::open(folder / "missing"), StoreError);
}

}  // namespace
}  // namespace jertl::shown
