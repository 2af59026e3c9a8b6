// Attached sources: what is asked of them and when, and that what follows from them stays right.
#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "jertl/store.hpp"
#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

using Catch::Contains;

/// Each employee's boss, as facts `{"id": ..., "boss": ...}` under their ids.
struct Staff final : Source {
  using Bosses = std::map<std::int64_t, std::int64_t>;

  explicit Staff(Bosses first = {}) : bosses(std::move(first)) {}

  std::optional<boost::json::value> find(const boost::json::value& key) override {
    ++lookups;
    if (is_down) throw std::runtime_error("it is down");
    const auto found = bosses.find(key.as_int64());
    if (found == bosses.end()) return std::nullopt;
    return boost::json::object{{"id", found->first}, {"boss", found->second}};
  }

  void scan(const std::function<void(const boost::json::value&, const boost::json::value&)>& visit) override {
    ++scans;
    for (const auto& [id, boss] : bosses) visit(id, {{"id", id}, {"boss", boss}});
  }

  std::vector<std::string> key_fields() override { return {"id"}; }

  Bosses bosses;
  bool is_down = false;
  int lookups = 0;
  int scans = 0;
};

constexpr const char* kApprover = R"(rule r: claim ~ id  id@staff ~ {"boss": b} --> out := [id, b])";

/// Has the employees 1 and 2, and has run on a claim from 1 and one from 3, who is unknown.
struct Office {
  explicit Office(const char* rules = kApprover) : session(Rules::parse(rules)) {
    session.attach("staff", staff);
    session.add("claim", 1);
    session.add("claim", 3);
    session.run();
  }

  std::shared_ptr<Staff> staff = std::make_shared<Staff>(Staff::Bosses{{1, 10}, {2, 20}});
  Session session;
};

TEST_CASE("A known key is looked up once, and the source is not scanned") {
  Office office(
      GENERATE(as<const char*>(), kApprover, R"(rule r: id@staff ~ {"boss": b}  claim ~ id --> out := [id, b])",
               R"(kind staff key "id"  rule r: staff ~ {"id": id, "boss": b}  claim ~ id --> out := [id, b])"));
  CHECK(facts(office.session, "out") == "[1,10]");
  CHECK(office.session.why("out ~ _").steps.size() == 3);
  CHECK(office.staff->lookups == 2);
  CHECK(office.staff->scans == 0);
  CHECK(office.session.kinds() == std::vector<std::string>{"claim", "out"});
}

TEST_CASE("A chain of many pairs looks its keys up too") {
  Office office(R"(rule r: claim ~ id --> out := [id, id]
                   rule s: out ~ [a, b]  b@staff ~ {"boss": c} --> out := [a, c])");
  for (int id = 0; id < 2000; ++id) office.session.add("claim", id);
  office.session.run();
  CHECK(office.session.count("out") == 2002);
  CHECK(office.staff->scans == 0);
}

TEST_CASE("An answer stands until a refresh, even the answer that there is none") {
  auto [staff, session] = Office();
  staff->bosses = {{1, 11}, {2, 21}, {3, 31}};
  CHECK(session.get("staff", 2).value().at("boss") == 21);
  CHECK(listed(session.query(R"(staff ~ {"boss": b})")) == R"({"b":10} {"b":21})");
  staff->bosses[2] = 22;
  session.add("claim", 2);
  session.run();
  CHECK(facts(session, "out") == "[1,10] [2,22]");
  session.refresh("staff");
  CHECK(session.run().removed() == std::vector<Fact>{{"out", {1, 10}}});
  CHECK(facts(session, "out") == "[1,11] [2,22] [3,31]");
}

TEST_CASE("A source that throws is named, and its run is rolled back") {
  Office office;
  office.staff->is_down = true;
  office.session.remove("claim", 1);
  office.session.refresh("staff");
  CHECK(failure<RunError>([&] { office.session.run(); }) == "error: the source `staff` failed: it is down");
  office.session.run();
  CHECK(facts(office.session, "out") == "[1,10]");
}

TEST_CASE("A source cannot be changed, and cannot stand for a kind with other facts or another key") {
  Office office;
  Session& session = office.session;
  const auto run = [&] { session.run(); };
  session.put("staff", 5, 5);
  CHECK_THAT(failure<InputError>(run), Contains("attached source"));
  session.attach(GENERATE("claim", "out"), office.staff);
  CHECK_THAT(failure<InputError>(run), Contains("facts of its own"));
  session.replace_rules(Rules::parse(std::string(R"(kind staff key "boss" )") + kApprover));
  CHECK_THAT(failure<InputError>(run), Contains(R"(not that of its source, which is "id")"));
  CHECK_THAT(failure<InputError>([&] { session.refresh("stuff"); }), Contains("no source"));
  session.add("claim", 2);
  session.run();
  CHECK(facts(session, "out") == "[1,10] [2,20]");
}

TEST_CASE("A source that is attached late is read, also after each reset") {
  Session session(Rules::parse(R"(rule r: claim ~ _  n := <<count(collect(staff ~ s --> s))>> --> out := n
                                  rule s: staff ~ {"boss": b} --> boss := b)"));
  session.add("claim", 1);
  session.run();
  if (GENERATE(false, true)) session.checkpoint();
  session.attach("staff", std::make_shared<Staff>(Staff::Bosses{{1, 10}, {2, 20}}));
  for (int round = 0; round < 2; ++round) {
    session.add("claim", 1);
    session.run();
    CHECK(facts(session, "out") + ", " + facts(session, "boss") == "2, 10 20");
    session.reset();
  }
}

TEST_CASE("A long scan can be cancelled") {
  auto staff = std::make_shared<Staff>();
  for (int id = 0; id < 5000; ++id) staff->bosses[id] = 0;
  Session session(Rules::parse(R"(rule r: staff ~ {"boss": 1} --> out := 1)"));
  session.attach("staff", staff);
  session.on_progress([&](const Progress&) { session.cancel(); });
  CHECK_THAT(failure<RunError>([&] { session.run(); }), Contains("cancelled"));
}

TEST_CASE("After a refresh, what follows from a source is what would follow from its facts") {
  const std::string text =
      GENERATE(as<std::string>(), kApprover, R"(rule r: claim ~ id  not id@staff ~ _ --> out := id)",
               R"(rule r: claim ~ id  id@staff ~ {"boss": b}  not b@staff ~ {"boss": <<@ < 40>>} --> out := [id, b])",
               R"(rule r: claim ~ b --> out := [b, <<sum(collect(staff ~ {"id": id, "boss": b} --> id))>>])",
               R"(rule r: --> out := <<sum(collect(claim ~ id  id@staff ~ {"boss": b} --> b))>>)",
               R"(rule r: claim ~ id --> out := id  rule s: out ~ id  id@staff ~ {"boss": b} --> out := b)",
               R"(rule r: staff ~ {"id": a, "boss": b} --> out := [a, b]
         rule s: out ~ [a, b]  staff ~ {"id": b, "boss": c} --> out := [a, c])",
               R"(rule r: claim ~ id  id@staff ~ {"boss": b} --> out :+ [id, b]
         rule s: out ~ o<<[id, b]>>  not (claim ~ id  id@staff ~ {"boss": b}) --> o :- _)");
  const bool is_stored = GENERATE(false, true);
  CAPTURE(text, is_stored);
  const ScratchFolder folder;
  const Rules rules = Rules::parse(text);
  const auto staff = std::make_shared<Staff>();
  std::mt19937 dice(1);
  const auto someone = [&] { return static_cast<std::int64_t>(dice() % 90); };
  for (int count = 0; count < 150; ++count) staff->bosses[someone()] = someone();

  Session session = is_stored ? Session(rules, folder / "db") : Session(rules);
  session.attach("staff", staff);
  for (int round = 0; round < 8; ++round) {
    if (is_stored && round % 3 == 2) {
      session = Session::open(folder / "db");
      session.attach("staff", staff);
    } else if (round % 2 == 1) {
      session.refresh("staff");
    }
    for (int count = 0; count < 10; ++count) {
      session.add("claim", someone());
      session.remove("claim", someone());
      if (round % 2 == 0) continue;
      staff->bosses[someone()] = someone();
      staff->bosses.erase(someone());
    }
    session.run();

    Session plain(rules);
    staff->scan([&](const auto& key, const auto& value) { plain.put("staff", key, value); });
    for (const auto& claim : session.facts("claim")) plain.add("claim", claim);
    plain.run();
    REQUIRE(facts(session, "out") == facts(plain, "out"));
  }
  if (is_stored) CHECK_NOTHROW(verify_store(folder / "db"));
}

}  // namespace
}  // namespace jertl::shown
