#include "tests/model/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/json/parse.hpp>
#include <set>

#include "engine/bridge/access.hpp"
#include "engine/session/session_state.hpp"
#include "jertl/session.hpp"
#include "tests/model/naive/evaluator.hpp"
#include "tests/model/proof_check.hpp"
#include "tests/model/random/schema.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::trial {
namespace {

using naive::Json;
using Verb = Change::Verb;

std::string fact_line(const std::string& kind, const Json& value, const std::optional<Json>& key) {
  return fmt::format("{}{} {}", key ? naive::canonical(*key) + "@" : "", kind, naive::canonical(value));
}

bool is_call_kind(const std::string& kind) { return kind.find('/') != std::string::npos; }

std::set<std::string> fact_lines(const naive::Evaluator& model) {
  std::set<std::string> lines;
  for (const auto& [kind, facts] : model.memory()) {
    if (is_call_kind(kind)) continue;
    for (const auto& entry : facts) {
      lines.insert(fact_line(kind, entry.second.value, model.declares_key(kind) ? std::nullopt : entry.second.key));
    }
  }
  return lines;
}

Texts lines_but(const std::set<std::string>& lines, const std::set<std::string>& others) {
  Texts rest;
  std::ranges::set_difference(lines, others, std::back_inserter(rest));
  return rest;
}

Texts sorted_lines(const std::vector<Fact>& facts) {
  Texts lines;
  for (const Fact& fact : facts) lines.push_back(fact_line(fact.kind, fact.value, fact.key));
  std::ranges::sort(lines);
  return lines;
}

std::string contrast(const std::string& what, const Texts& expected, const Texts& actual) {
  if (expected == actual) return "";
  return fmt::format("{} should be: {}\n{} are: {}\n", what, joined(expected, "; "), what, joined(actual, "; "));
}

constexpr std::string_view kRefusedInput = "refused input";
constexpr std::string_view kFailedRule = "a rule";

std::string_view sort_of(const Error& error) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return kRefusedInput;
  const auto* of_run = dynamic_cast<const RunError*>(&error);
  if (of_run == nullptr) return "the rules' text or the store";
  return of_run->cause() == RunError::Cause::rule ? kFailedRule : "a limit";
}

void apply_to(naive::Evaluator& model, const Change& change) {
  const Json value = boost::json::parse(change.json);
  const std::optional<Json> key = change.key.empty() ? std::nullopt : std::optional(boost::json::parse(change.key));
  switch (change.verb) {
    case Verb::remove: return model.remove(change.name, value, key);
    case Verb::drop: return model.drop(change.name, value);
    case Verb::add: return model.add(change.name, value, key);
    case Verb::call: return model.call(change.name, value);
  }
}

void lower_thresholds(Session& session, Dice& dice) {
  engine::Thresholds& thresholds = engine::Access::state(session).memory.thresholds;
  thresholds.facts = dice.pick<std::size_t>({0, 0, 0, 1000});
  thresholds.batch = 0;
  thresholds.tries_for_each_input = 0;
  thresholds.changes = dice.pick<std::size_t>({2, 1000});
  thresholds.work = dice.pick<std::size_t>({0, 50, 20'000, 20'000});
  thresholds.rows_for_each_input = dice.pick<std::size_t>({0, 0, 1, 100});
  thresholds.share = dice.pick<double>({20, 20'000});
  thresholds.chase = dice.pick<double>({2, 1e9});
  thresholds.chased = dice.pick<std::size_t>({1, 256});
  thresholds.tied = dice.pick<std::size_t>({1, 2});
  thresholds.stages = dice.pick<double>({0, 1, 30'000});
}

class Replay {
 public:
  explicit Replay(const Scenario& scenario) : scenario_(scenario), dice_(scenario.shuffle_seed) {
    constexpr std::size_t kMostSteps = 3000;
    options_.threads = scenario.threads;
    options_.limits.max_steps = kMostSteps;
    model_.use_rules(rules_text(scenario, version_, false));
    checkpoint_ = model_;
    if (scenario.is_stored) folder_.emplace();
    open();
  }

  Verdict play() {
    for (std::size_t index = 0; index < scenario_.steps.size() && !is_undecided_; ++index) {
      const Step& step = scenario_.steps[index];
      std::string difference = happen(step.event);
      if (difference.empty() && !is_undecided_) difference = transact(step.changes, version_);
      if (difference.empty() && scenario_.checks_proofs && !is_undecided_) difference = replay_proofs();
      if (difference.empty() && step.reads_everything && !is_undecided_) difference = compare_facts();
      if (!difference.empty()) return {fmt::format("at step {}:\n{}", index + 1, difference)};
    }
    return verdict_;
  }

 private:
  Rules rules(unsigned version) const {
    return Rules::parse(rules_text(scenario_, version, scenario_.shuffle_seed != 0));
  }

  void open() {
    session_.reset();
    if (!folder_) {
      session_.emplace(rules(version_), options_);
    } else if (verdict_.commits > 0 && dice_.percent(50)) {
      session_.emplace(Session::open(*folder_ / "store", options_));
    } else {
      session_.emplace(rules(version_), *folder_ / "store", options_);
    }
    if (scenario_.lowers_thresholds) lower_thresholds(*session_, dice_);
  }

  std::string happen(Step::Event event) {
    if (event == Step::Event::reopen && folder_) open();
    if (event == Step::Event::other_rules && verdict_.commits > 0) return transact({}, (version_ + 1) % kVersions);
    if (event == Step::Event::checkpoint) {
      session_->checkpoint();
      checkpoint_ = model_;
      has_changed_rules_ = false;
    }
    if (event == Step::Event::reset && !has_changed_rules_) {
      session_->reset();
      model_ = checkpoint_;
    }
    return "";
  }

  std::string transact(const std::vector<Change>& changes, unsigned version) {
    naive::Evaluator next = model_;
    std::string expected_failure;
    std::string_view expected_sort = kRefusedInput;
    bool is_endless = false;
    try {
      if (version != version_) next.use_rules(rules_text(scenario_, version, false));
      for (const Change& change : changes) apply_to(next, change);
      expected_sort = kFailedRule;
      next.run();
    } catch (const naive::Failure& failure) {
      expected_failure = failure.what();
    } catch (const naive::Endless&) {
      is_endless = true;
    }
    try {
      has_changed_rules_ |= version != version_;
      if (version != version_) session_->replace_rules(rules(version));
      session_->stage_json(changes_text(in_any_order(changes)));
      const Changes net = session_->run();
      is_undecided_ = is_endless;
      if (is_endless) return "";
      if (!expected_failure.empty()) return "the run should fail: " + expected_failure;
      version_ = version;
      return commit(std::move(next), net);
    } catch (const Error& error) {
      ++verdict_.failures;
      if (is_endless) return sort_of(error) != kRefusedInput ? "" : std::string("the input is good: ") + error.what();
      if (expected_failure.empty()) return std::string("the run should not fail: ") + error.what();
      if (sort_of(error) == expected_sort) return "";
      return fmt::format("{} should fail the run ({}), and not {}: {}", expected_sort, expected_failure, sort_of(error),
                         error.what());
    }
  }

  /// The order of facts shows in recency, and in which of two takes a key.
  std::vector<Change> in_any_order(std::vector<Change> changes) {
    const auto is_keyed = [&](const Change& change) { return !change.key.empty() || model_.declares_key(change.name); };
    if (scenario_.shuffle_seed == 0 || std::ranges::any_of(scenario_.declarations, &Declaration::keeps_its_place))
      return changes;
    std::vector<Change> unkeyed;
    std::ranges::remove_copy_if(changes, std::back_inserter(unkeyed), is_keyed);
    std::erase_if(changes, std::not_fn(is_keyed));
    dice_.shuffle(unkeyed);
    changes.insert(changes.end(), unkeyed.begin(), unkeyed.end());
    return changes;
  }

  std::string commit(naive::Evaluator next, const Changes& net) {
    const std::set<std::string> before = fact_lines(model_);
    model_ = std::move(next);
    const std::set<std::string> after = fact_lines(model_);
    ++verdict_.commits;
    return contrast("the added facts", lines_but(after, before), sorted_lines(net.added())) +
           contrast("the removed facts", lines_but(before, after), sorted_lines(net.removed()));
  }

  std::string compare_facts() const {
    Texts kinds;
    std::string difference;
    for (const auto& [kind, facts] : model_.memory()) {
      if (is_call_kind(kind) || facts.empty()) continue;
      kinds.push_back(kind);
      std::multiset<Json, naive::ValueOrder> values;
      for (const auto& entry : facts) values.insert(entry.second.value);
      Texts expected{std::to_string(values.size())};
      Texts actual{std::to_string(session_->count(kind))};
      std::ranges::transform(values, std::back_inserter(expected), naive::canonical);
      std::ranges::transform(session_->facts(kind), std::back_inserter(actual), naive::canonical);
      difference += contrast("the count and facts of " + kind, expected, actual);
    }
    return difference + contrast("the kinds", kinds, session_->kinds());
  }

  std::string replay_proofs() {
    for (const auto& [kind, facts] : model_.memory()) {
      if (is_call_kind(kind) || facts.empty()) continue;
      const Proof proof = session_->why(kind + " ~ _");
      if (proof.asked.size() != facts.size()) return "some facts have no proof in " + kind;
      if (std::string flaw = flaw_in(proof, model_.module(), model_.memory()); !flaw.empty()) return flaw;
      verdict_.derived_steps += static_cast<std::size_t>(std::ranges::count(proof.steps, false, &Proof::Step::given));
    }
    return "";
  }

  const Scenario& scenario_;
  Dice dice_;
  Options options_;
  std::optional<ScratchFolder> folder_;
  std::optional<Session> session_;
  naive::Evaluator model_;
  naive::Evaluator checkpoint_;
  unsigned version_ = 0;
  bool has_changed_rules_ = false;  // since the checkpoint
  bool is_undecided_ = false;       // the engine has finished a run on which the evaluator gave up
  Verdict verdict_;
};

}  // namespace

Verdict replay(const Scenario& scenario) {
  try {
    return Replay(scenario).play();
  } catch (const Error& error) {
    return {std::string("a call outside any run failed: ") + error.what()};
  }
}

}  // namespace jertl::trial
