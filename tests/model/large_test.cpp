// The short cuts that only large tables take, against answers worked out here or by a session that starts afresh.
#include <algorithm>
#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>

#include "jertl/session.hpp"

namespace jertl::trial {
namespace {

using boost::json::value;

void check_against_fresh(const Session& session, const Rules& rules, const std::vector<std::string>& given) {
  Session fresh(rules);
  for (const std::string& kind : given) {
    for (const value& fact : session.facts(kind)) fresh.add(kind, fact);
  }
  fresh.run();
  REQUIRE(session.kinds() == fresh.kinds());
  for (const std::string& kind : fresh.kinds()) {
    CAPTURE(kind);
    REQUIRE(session.facts(kind) == fresh.facts(kind));
  }
}

TEST_CASE("Totals of large groups follow every change") {
  const Rules rules = Rules::parse(R"(
    kind sale key "id"
    rule each: shop ~ s --> figures := {"shop": s,
      "count": <<count(collect(sale ~ {"shop": s} --> 1))>>,
      "sum": <<sum(collect(sale ~ {"shop": s, "amount": a<<a > 2>>} --> a))>>,
      "avg": <<avg(collect(sale ~ {"shop": s, "amount": a} --> a))>>,
      "min": <<min(collect(sale ~ {"shop": s, "amount": a} --> a))>>,
      "max": <<max(collect(sale ~ {"shop": s, "amount": a} --> a))>>}
    rule all: n := <<sum(collect(sale ~ {"amount": a} --> (a ?? 0) * 2))>> --> doubled := n
    rule fail: sale ~ {"id": -1} --> never := <<1 / 0>>)");
  std::mt19937 dice(1);
  Session session(rules);
  const auto sell = [&](unsigned id) {
    const value amount = dice() % 400 == 0 ? value(static_cast<double>(dice() % 900) / 10) : value(dice() % 900);
    session.add("sale", {{"id", id}, {"shop", dice() % 3}, {"amount", dice() % 50 == 0 ? value() : amount}});
  };
  for (unsigned shop = 0; shop < 4; ++shop) session.add("shop", shop);
  for (unsigned id = 0; id < 1100; ++id) sell(id);
  session.run();
  for (unsigned round = 1; round <= 120; ++round) {
    for (unsigned changes = dice() % 6; changes > 0; --changes) {
      dice() % 3 == 0 ? session.remove_key("sale", dice() % 1200) : sell(dice() % 1200);
    }
    dice() % 8 == 0 ? session.remove("shop", dice() % 4) : session.add("shop", dice() % 4);
    if (round % 25 == 0) {
      session.add("sale", {{"id", -1}, {"shop", 0}, {"amount", 5}});
      REQUIRE_THROWS_AS(session.run(), RunError);
    }
    session.run();
    if (round % 10 == 0) check_against_fresh(session, rules, {"shop", "sale"});
  }
}

TEST_CASE("A bound that moves is followed to what a later match binds, and to each element of an array") {
  const std::string lines = GENERATE(R"([{"qty": q}, *_])", R"([*_, {"qty": q}, *_])");
  const std::string test = GENERATE("limit ~ n  <<q < n>>", "not limit ~ <<@ >= q>>");
  const Rules rules = Rules::parse(R"(rule r: order ~ {"id": id, "lines": lines}  lines ~ )" + lines + "  " + test +
                                   " --> out := [id, q]");
  Session session(rules);
  for (int id = 0; id < 60; ++id)
    session.add("order", {{"id", id}, {"lines", {{{"qty", id % 17}}, {{"qty", id % 7}, {"note", 1}}}}});
  int limit = 0;
  for (const int next : {3, 9, 8, 15, 2, 5}) {
    session.remove("limit", limit);
    session.add("limit", limit = next);
    session.run();
    check_against_fresh(session, rules, {"order", "limit"});
    CHECK(session.count("out") > 0);
  }
}

TEST_CASE("Longest paths are those worked out in topological order, after every change") {
  constexpr int kTasks = 150;
  Session session(Rules::parse(R"(
    kind starts key "task" keep max "day"
    rule first: --> starts := {"task": 0, "day": 0}
    rule later: starts ~ {"task": a, "day": d}  waits ~ [a, b, days] --> starts := {"task": b, "day": <<d + days>>})"));
  std::mt19937 dice(GENERATE(1, 2, 3));
  std::set<std::array<int, 3>> waits;
  for (int round = 0; round < 30; ++round) {
    for (int changes = round == 0 ? 4 * kTasks : 4; changes > 0; --changes) {
      const int from = static_cast<int>(dice() % kTasks);
      const std::array wait{from, from + 1 + static_cast<int>(dice() % 8), static_cast<int>(dice() % 9)};
      if (waits.insert(wait).second) session.add("waits", {wait[0], wait[1], wait[2]});
    }
    for (int changes = 4; changes > 0; --changes) {
      const auto wait = std::next(waits.begin(), static_cast<std::ptrdiff_t>(dice() % waits.size()));
      session.remove("waits", {(*wait)[0], (*wait)[1], (*wait)[2]});
      waits.erase(wait);
    }
    session.run();
    std::map<int, int> starts{{0, 0}};
    for (const auto& [from, to, days] : waits) {
      if (starts.contains(from)) starts[to] = std::max(starts[to], starts[from] + days);
    }
    REQUIRE(session.count("starts") == starts.size());
    for (const auto& [task, day] : starts) REQUIRE(session.get("starts", task) == value{{"task", task}, {"day", day}});
  }
}

TEST_CASE("An action rule sees a large total change with each of its firings") {
  Session session(Rules::parse(R"(
    rule shed: load ~ l<<[_, _]>>  <<sum(collect(load ~ [_, kg] --> kg)) > 1000>> --> l :- _)"));
  for (int id = 0; id < 700; ++id) session.add("load", {id, 2});
  session.run();
  CHECK(session.count("load") == 500);
  CHECK(session.facts("load").back() == value{499, 2});
}

TEST_CASE("A rule with `by` serves in order when every firing changes what all its matches share") {
  struct Order {
    int id, placed, sku, quantity;
  };
  std::mt19937 dice(GENERATE(1, 2, 3));
  Session session(Rules::parse(R"(
    kind stock key "sku"
    rule serve by <<placed>>:
      order ~ o<<{"id": id, "placed": placed, "sku": s, "quantity": q}>>
      s@stock ~ level<<{"left": n<<n >= q>>}>>
    --> o :- _  level :+ {"left": <<n - q>>}  "all"@served :+ [*_, id])"));
  std::map<int, int> stock{{0, 100}, {1, 3000}};
  std::vector<Order> orders;
  for (int id = 0; id < 150; ++id) {
    const Order& order = orders.emplace_back(Order{id, static_cast<int>(dice() % 1000) * 1000 + id,
                                                   static_cast<int>(dice() % 2), static_cast<int>(dice() % 21) - 2});
    session.add("order", {{"id", id}, {"placed", order.placed}, {"sku", order.sku}, {"quantity", order.quantity}});
  }
  for (const auto& [sku, left] : stock) session.add("stock", {{"sku", sku}, {"left", left}});
  session.run();

  // A negative quantity is a return, after which an order that was passed over may be served.
  std::ranges::sort(orders, {}, &Order::placed);
  boost::json::array served;
  const auto can_be_served = [&](const Order& order) { return stock[order.sku] >= order.quantity; };
  for (auto next = orders.begin(); (next = std::ranges::find_if(orders, can_be_served)) != orders.end();) {
    stock[next->sku] -= next->quantity;
    served.emplace_back(next->id);
    orders.erase(next);
  }
  CHECK(session.get("served", "all") == value(served));
}

TEST_CASE("A `once` rule adds up each fact once, however its total moves, and starts again with a new total") {
  Session session(Rules::parse(R"(
    rule add once: total ~ t<<{"sum": s}>>  item ~ n --> t :+ {"sum": <<s + n>>})"));
  session.add("total", {{"sum", 0}});
  for (int item = 1; item <= 400; ++item) session.add("item", item);
  session.run();
  REQUIRE(session.facts("total") == std::vector<value>{{{"sum", 80200}}});

  session.remove("item", 7);
  session.run();
  session.add("item", 7);
  session.add("item", 8);
  session.run();
  REQUIRE(session.facts("total") == std::vector<value>{{{"sum", 80207}}});

  session.remove("total", {{"sum", 80207}});
  session.run();
  session.add("total", {{"sum", 80207}});
  session.run();
  CHECK(session.facts("total") == std::vector<value>{{{"sum", 160407}}});
}

TEST_CASE("A fact that was passed over is taken up again once it is no longer blocked") {
  Session session(Rules::parse(R"(
    rule count: counter ~ c<<{"n": n}>>  item ~ i  not done ~ i --> c :+ {"n": <<n + 1>>}  done :+ i  last :- _  last :+ i
    rule undo priority 1 once: counter ~ {"n": 300} --> done :- 350  done :- 399)"));
  session.add("counter", {{"n", 0}});
  for (int item = 0; item < 400; ++item) session.add("item", item);
  session.run();
  CHECK(session.facts("counter") == std::vector<value>{{{"n", 402}}});
  CHECK(session.facts("last") == std::vector<value>{0});
}

TEST_CASE("A window over each fact's neighbours follows facts that come and go out of order") {
  const Rules rules = Rules::parse(R"(
    rule busy: tick ~ [card, t]
      --> busy := [card, t, <<count(collect(tick ~ [card, u<<u <= t and u > t - 4>>] --> u))>>]
    rule lonely: tick ~ [card, t]  not (tick ~ [card, u]  <<u > t>>  <<u < t + 3>>) --> lonely := {"c": card, "t": t})");
  std::mt19937 dice(2);
  Session session(rules);
  for (int round = 0; round < 60; ++round) {
    for (unsigned changes = 1 + dice() % 3; changes > 0; --changes) {
      const value tick{dice() % 2, dice() % 20};
      dice() % 3 == 0 ? session.remove("tick", tick) : session.add("tick", tick);
    }
    session.run();
    check_against_fresh(session, rules, {"tick"});
  }
}

TEST_CASE("An index on a range orders arrays as the comparison does") {
  Session session(Rules::parse(R"(
    rule within: span ~ [low, high]  release ~ {"version": v<<v >= low and v < high>>} --> within := v)"));
  for (int major = 0; major < 10; ++major) {
    for (int minor = 0; minor < 12; ++minor) {
      session.add("release", {{"version", {minor % 2 == 0 ? value(major) : value(major + 0.0), minor}}});
    }
  }
  session.add("release", {{"version", {4, nullptr}}});
  session.add("span", {{3.0, 10}, {5, 2}});
  session.run();
  CHECK(session.count("within") == 2 + 13 + 2);
}

TEST_CASE("Replacing most of a kind gives what a fresh start gives") {
  const Rules rules = Rules::parse(R"(
    rule step: link ~ [t, a, b] --> reach := [t, a, b]
    rule walk: reach ~ [t, a, b]  link ~ [t, b, c] --> reach := [t, a, c]
    rule ends: reach ~ [t, _, b]  not link ~ [t, b, _] --> end := {"layer": t, "node": b})");
  Session session(rules);
  for (int round = 0; round < 3; ++round) {
    for (int link = 0; link < 1500; ++link) {
      const value fact{link / 5, link % 5, link % 5 + 1};
      round == 1 && link % 4 != 0 ? session.remove("link", fact) : session.add("link", fact);
    }
    session.run();
    check_against_fresh(session, rules, {"link"});
    if (round != 1) CHECK(session.count("reach") == 300 * 15);
  }
}

}  // namespace
}  // namespace jertl::trial
