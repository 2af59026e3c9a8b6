// Written against release 1. NEVER EDIT: see expect.hpp.
// A session in memory: changing, reading, watching and explaining.
#include <algorithm>
#include <sstream>

#include "expect.hpp"

namespace release_1 {
namespace {

jertl::Rules shop() {
  return jertl::Rules::parse(R"(kind order key "id"
rule big: order ~ {"id": id, "total": t<<t > 100>>}  not held ~ id --> big := id
rule all: exists order ~ _ --> sales := <<sum(collect(order ~ {"total": t} --> t))>>
rule greet [name]: --> greeted := name
rule bell: ring ~ r --> r :- _  rung :+ 1
collate over [least]: order ~ {"id": id, "total": <<@ > least>>})",
                             "shop.jertl");
}

jertl::Session stocked() {
  jertl::Session session(shop());
  session.add("order", {{"id", 1}, {"total", 150}});
  session.add("order", {{"id", 2}, {"total", 50}});
  session.run();
  return session;
}

std::string written(const jertl::Session& session, jertl::Format format, const std::string& kind) {
  std::ostringstream out;
  session.write(out, format, {kind});
  return out.str();
}

void check_reading() {
  const jertl::Session session = stocked();
  EXPECT(listed(session.facts("big")) == json("[1]") && session.count("order") == 2 && !session.get("order", 3));
  EXPECT(session.get("order", 2) == json(R"({"id": 2, "total": 50})"));
  EXPECT(listed(session.kinds()) == json(R"(["big", "order", "sales"])") && session.rules().kinds() == shop().kinds());
  EXPECT(listed(session.query("big ~ id")) == json(R"([{"id": 1}])"));
  EXPECT(listed(session.query("over", {{"least", 100}})) == json(R"([{"least": 100, "id": 1}])"));
  EXPECT_THROWS(jertl::RulesError, session.query("big ~"));
  EXPECT(written(session, jertl::Format::jsonl, "big") == "{\"kind\":\"big\",\"value\":1}\n");
  EXPECT(written(session, jertl::Format::values, "big") == "1\n");
  EXPECT(json(written(session, jertl::Format::json, "big")) == json(R"({"big": [1]})"));
  EXPECT(written(session, jertl::Format::csv, "order") == "id,total\n1,150\n2,50\n");
  EXPECT(written(session, jertl::Format::count, "*") == "{\"big\":1,\"order\":2,\"sales\":1}\n");
  EXPECT(has(written(session, jertl::Format::table, "order"), "150"));
  EXPECT(has(session.plan(), "big"));
}

void check_changing() {
  jertl::Session session(jertl::Rules(), jertl::Options{});
  session = stocked();
  session.remove("order", {{"id", 1}, {"total", 150}});
  session.put("note", "a", "text");
  const jertl::Changes changes = session.run();
  EXPECT(changes.added_count() == 2 && changes.removed_count() == 3 && changes.warnings().empty());
  EXPECT(changes.to_json({"big"}) == R"({"added":[],"removed":[{"kind":"big","value":1}]})");
  EXPECT(json(changes.to_json()).at("removed").as_array().size() == 3);
  EXPECT(changes.added().at(0) == jertl::Fact{"note", "text", boost::json::value("a")});
  EXPECT(changes.removed().at(0) == jertl::Fact{"big", 1, std::nullopt});
  EXPECT(listed(changes.result_kinds()) == json(R"(["big", "greeted", "sales"])"));
  EXPECT_THROWS(jertl::InputError, session.add("order", 5));

  session.remove_key("note", "a");
  session.call("greet", boost::json::array(1, "ada"));
  session.run();
  EXPECT(session.count("note") == 0 && listed(session.facts("greeted")) == json(R"(["ada"])"));
  session.checkpoint();
  session.drop("greet", boost::json::array(1, "ada"));
  session.stage_json(R"({"add": [{"kind": "held", "value": 9}]})");
  session.run();
  EXPECT(session.count("greeted") == 0 && session.count("held") == 1);
  EXPECT_THROWS(jertl::InputError, session.stage_json("{", {"lines", 4, 1}));
  session.reset();
  EXPECT(session.count("greeted") == 1 && session.count("held") == 0);

  session.replace_rules(jertl::Rules::parse(R"(rule ids: order ~ {"id": id} --> ids := id)"));
  session.run();
  EXPECT(listed(session.facts("ids")) == json("[2]") && session.count("sales") == 0);
  session.cancel();
  session.add("order", {{"id", 3}});
  EXPECT_THROWS(jertl::RunError, session.run());
  EXPECT(session.count("order") == 1);
}

}  // namespace

void check_sessions() {
  check_reading();
  check_changing();
  const jertl::Rules dividing = jertl::Rules::parse("rule r: n ~ n  <<1 / n > 0>> --> m := n");
  jertl::Session lenient(dividing);
  lenient.add("n", 0);
  EXPECT(lenient.run().warnings().size() == 1);
  jertl::Session strict(dividing, jertl::Options{.strict = true});
  strict.add("n", 0);
  EXPECT_THROWS(jertl::RunError, strict.run());
}

void check_listeners() {
  jertl::Session session = stocked();
  std::size_t heard = 0;
  const std::size_t subscription = session.subscribe([&](const jertl::Changes& news) { heard += news.added_count(); });
  std::vector<jertl::Firing> firings;
  session.on_firing([&](const jertl::Firing& firing) { firings.push_back(firing); });
  session.start_profile();
  session.add("ring", 7);
  session.add("order", {{"id", 3}, {"total", 500}});
  session.run();
  EXPECT(heard == 4 && firings.size() == 1 && firings[0].rule == "bell" && firings[0].location.line == 5);
  EXPECT(firings[0].matched.at(0).value == 7 && firings[0].removed.at(0).kind == "ring");
  EXPECT(firings[0].added.at(0).kind == "rung");
  const std::vector<jertl::RuleProfile> costs = session.profile();
  EXPECT(std::ranges::any_of(costs, [](const auto& cost) { return cost.rule == "big" && cost.rows_tried > 0; }));
  session.unsubscribe(subscription);
  session.on_firing({});
  session.add("ring", 8);
  session.add("held", 1);
  session.run();
  EXPECT(heard == 4 && firings.size() == 1);

  jertl::Session endless(jertl::Rules::parse("rule r: n ~ n --> n := <<n + 1>>"));
  bool told = false;
  endless.on_progress([&](const jertl::Progress& /*progress*/) {
    told = true;
    endless.cancel();
  });
  endless.add("n", 0);
  EXPECT_THROWS(jertl::RunError, endless.run());
  EXPECT(told && endless.count("n") == 0);
}

void check_explanations() {
  const jertl::Session session = stocked();
  const jertl::Proof proof = session.why("big ~ id", {{"id", 1}});
  const jertl::Proof::Step& step = proof.steps.at(proof.asked.at(0));
  EXPECT(step.fact.kind == "big" && !step.given && step.rule == "big" && step.location->line == 2);
  EXPECT(proof.steps.at(step.premises.at(0)).given && step.absences.at(0).bindings.at("id") == 1);
  const jertl::Proof sales = session.why("sales ~ _");
  const jertl::Proof::Total& total = sales.totals.at(sales.steps.at(sales.asked.at(0)).totals.at(0));
  EXPECT(total.value == 200 && has(total.expression, "sum(") && total.parts.size() == 2 && total.parts[0].value == 50);
  EXPECT(sales.steps.at(total.parts[0].facts.at(0)).fact.value.at("id") == 2 && session.why("big ~ 2").asked.empty());

  EXPECT(!session.why_not("big ~ 1") && !session.why_not_rule("big"));
  const std::optional<jertl::Obstacle> obstacle = session.why_not("big ~ id", {{"id", 2}});
  EXPECT(obstacle && obstacle->text == "big ~ id" && !obstacle->reason.empty() && obstacle->causes.at(0).rule == "big");
  const std::optional<jertl::Obstacle> idle = session.why_not_rule("big", {{"id", 2}});
  EXPECT(idle && idle->location.line == 2 && idle->bindings.at("id") == 2);
  EXPECT(idle->evidence.at(0).fact.kind == "order" && !idle->evidence[0].differences.empty());
}

}  // namespace release_1
