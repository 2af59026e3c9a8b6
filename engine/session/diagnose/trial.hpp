// Runs one rule's conditions over the evidence, in the order written and within an allowance of work. It shares
// patterns and expressions with the engine, but no plan, index or thread, so what it meets is the same in every run.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/eval/match/search.hpp"
#include "engine/session/diagnose/evidence.hpp"

namespace jertl::engine::diagnose {

class Trial {
 public:
  static constexpr std::uint64_t kUsualAllowance = 200'000;  // in the budget's units

  Trial(const lang::Rule& rule, Evidence& evidence);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() = default;

  /// An expression that stands after the conditions.
  Evaluator compile(const lang::Expression& expression) { return {expression, bound_, site_}; }
  /// The facts that the rule concludes for `kind`.
  std::vector<Evaluator> compile_conclusions(const std::string& kind);
  /// Calls `on_match` for each match, until the allowance is spent. Errors only end the trial.
  void run(store::FunctionRef<void()> on_match, std::uint64_t allowance = kUsualAllowance);

  /// Hears of each condition that is about to be tried.
  std::function<void(const lang::Condition&)> on_arrival;
  /// Hears of the elements of each `min` or `max` of a `collect` over facts.
  std::function<void(std::span<const Value>, Total, Span)> on_extreme;

  // Of the match in hand.
  Frame frame() { return frame_.data(); }
  bool involves_new() const { return new_facts_ != 0; }
  Value first_premise() const { return first_premise_; }
  /// Whether a `collect` has had to do without some of its facts.
  bool has_guessed() const { return has_guessed_; }

 private:
  class Gathering;
  using Rest = store::FunctionRef<bool()>;  // gives false to end the search

  struct Stage;
  using Stages = std::vector<Stage>;
  struct Stage {
    const lang::Condition* written;
    std::optional<Program> key, pattern;
    std::vector<Stages> branches;
    WatchedKind* kind = nullptr;
    // A bound variable by which to look its facts up, and those by that value.
    std::optional<std::pair<Step, Slot>> probe;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> index;
  };

  Stages compile(const lang::Conditions& conditions, Bound& bound);
  void compile(const lang::FactCondition& fact, Stage& stage, Bound& bound);
  bool search(std::span<Stage> stages, Rest rest);
  bool search_facts(Stage& stage, Rest rest);
  bool try_fact(Stage& stage, const SampledFact& fact, Rest rest);
  bool holds(Stage& existence);
  void spend();

  const lang::Rule& rule_;
  Evidence& evidence_;
  Site site_;
  Bound bound_;
  std::vector<Value> frame_;
  std::deque<lang::Conditions> lone_conditions_;
  std::size_t conditions_ = 0;
  Stages stages_;

  std::uint64_t deadline_ = 0;
  std::size_t new_facts_ = 0;
  std::size_t gaps_ = 0;  // searches through samples that were not whole
  Value first_premise_;
  bool has_guessed_ = false;
};

}  // namespace jertl::engine::diagnose
