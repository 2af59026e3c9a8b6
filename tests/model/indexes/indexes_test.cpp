// Indexes and running totals against the matcher alone, which reads the array of a kind's facts from left to right.
#include <fmt/core.h>

#include <boost/json/parse.hpp>
#include <boost/json/value_from.hpp>
#include <catch2/catch.hpp>
#include <set>

#include "engine/bridge/access.hpp"
#include "engine/session/session_state.hpp"
#include "jertl/json.hpp"
#include "jertl/processors.hpp"
#include "jertl/session.hpp"
#include "jertl/store.hpp"
#include "tests/model/indexes/programs.hpp"
#include "tests/model/seeds.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::trial {
namespace {

constexpr const char* kWithin = "seconds_between(y_t, now) >= 0 and seconds_between(y_t, now) <= span";

std::string replaced(std::string text, const std::string& part, const std::string& with) {
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + with.size())) {
    text.replace(at, part.size(), with);
  }
  return text;
}

std::string with_brackets(const std::string& conditions, const char* open, const char* close) {
  return replaced(replaced(conditions, "#(", open), "#)", close);
}

/// The matcher has no declared functions, so it is given what `within` stands for. An error makes a matcher
/// false, so the guard stands in a `collect` of its own.
std::string without_matcher(std::string conditions) {
  for (const auto& [one, other] : {std::pair("y_t", "x_t"), {"y_t", "c_t"}, {"x_t", "c_t"}}) {
    const std::string guard = replaced(replaced(replaced(kWithin, "y_t", one), "now", other), "span", "3");
    conditions = replaced(conditions, fmt::format("within({}, {}, 3)", one, other),
                          fmt::format("count(collect(<<{}>> --> 1)) == 1", guard));
  }
  return conditions;
}

class IndexTrial {
 public:
  explicit IndexTrial(unsigned seed) : dice_(seed), is_wild_(dice_.percent(40)), acts_(dice_.percent(15)) {
    text_ = fmt::format("kind a kind b kind clock matcher within: [y_t, now, span<<{}>>]\n", kWithin);
    for (const IndexedRule& rule : indexed_rules(dice_)) {
      // An action does not fire again when only its template would give something else.
      if (rule.head.find("collect") != std::string::npos) acts_ = false;
      text_ +=
          fmt::format("rule r{}: {} <<true>> --> out {} {}\n", oracles_.size(), with_brackets(rule.conditions, "", ""),
                      acts_ ? ":+" : ":=", with_brackets(rule.head, "", ""));
      const std::string conditions = without_matcher(with_brackets(rule.conditions, "[*_, ", ", *_]"));
      const std::string head = with_brackets(rule.head, "[*_, ", ", *_]");
      oracles_.push_back(Rule(fmt::format("{} <<true>> --> out := {}", conditions, head),
                              {.bindings = {{"a", nullptr}, {"b", nullptr}, {"clock", nullptr}}}));
    }
    if (dice_.percent(20)) folder_.emplace();
  }

  /// Whether anything was concluded.
  bool play() {
    CAPTURE(text_);
    const Rules rules = Rules::parse(text_);
    std::set<std::string> expected;
    bool is_fruitful = false;
    for (unsigned round = 0; round < 8; ++round) {
      if (!session_ || (folder_ && round == 4)) open(rules);
      stage(round);
      session_->run();
      // What an action has given stays.
      if (!acts_) expected.clear();
      boost::json::object memory;
      for (const char* kind : {"a", "b", "clock"}) memory[kind] = boost::json::value_from(facts_[kind]);
      for (const Rule& oracle : oracles_) {
        for (const Inference& match : oracle.infer_all(memory)) expected.insert(to_json(match.fills().at("out")));
      }
      std::set<std::string> actual;
      for (const boost::json::value& fact : session_->facts("out")) actual.insert(to_json(fact));
      CAPTURE(round, to_json(memory));
      REQUIRE(actual == expected);
      is_fruitful = is_fruitful || !actual.empty();
    }
    // It compares the supports of each fact with those of a fresh derivation.
    session_.reset();
    if (folder_) verify_store(*folder_ / "store");
    return is_fruitful;
  }

 private:
  void open(const Rules& rules) {
    session_.reset();
    folder_ ? session_.emplace(rules, *folder_ / "store") : session_.emplace(rules);
    if (dice_.percent(70)) engine::Access::state(*session_).memory.thresholds.batch = 0;
  }

  void add(const std::string& kind, boost::json::value fact) {
    session_->add(kind, fact);
    facts_[kind].push_back(std::move(fact));
  }

  void stage(unsigned round) {
    const auto any_fact = [this] { return boost::json::parse(indexed_fact(dice_, is_wild_)); };
    for (unsigned changes = round == 0 ? 44 : dice_.below(4); changes > 0; --changes) {
      const std::string kind = dice_.one_of({"a", "b"});
      std::vector<boost::json::value>& there = facts_[kind];
      if (round == 0 || dice_.percent(50)) {
        add(kind, any_fact());
        continue;
      }
      const auto gone = there.begin() + dice_.below(there.size());
      session_->remove(kind, *gone);
      there.erase(gone);
    }
    if (round > 0 && dice_.percent(30)) return;
    for (const boost::json::value& old : std::exchange(facts_["clock"], {})) session_->remove("clock", old);
    boost::json::value clock = any_fact();
    clock.as_object()["id"] = 1;
    add("clock", std::move(clock));
  }

  Dice dice_;
  bool is_wild_;
  bool acts_;
  std::string text_;
  std::vector<Rule> oracles_;
  std::map<std::string, std::vector<boost::json::value>> facts_;
  std::optional<ScratchFolder> folder_;
  std::optional<Session> session_;
};

TEST_CASE("Indexes, semi-joins and running totals find what the conditions mean, after every change") {
  constexpr unsigned kUsualSeeds = 400;
  const Seeds seeds(kUsualSeeds);
  unsigned fruitful = 0;
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    CAPTURE(seed);
    fruitful += IndexTrial(seed).play() ? 1 : 0;
  }
  CHECK(fruitful >= (seeds.end - seeds.first) / 2);
}

}  // namespace
}  // namespace jertl::trial
