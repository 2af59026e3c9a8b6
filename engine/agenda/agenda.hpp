// Chooses the activation that fires next, fires it, and takes commands from their queue.
#pragma once

#include <map>
#include <set>

#include "engine/agenda/frontier.hpp"
#include "engine/agenda/phases.hpp"
#include "engine/agenda/ranking.hpp"
#include "engine/join/delta/router.hpp"
#include "engine/join/delta/step_count.hpp"

namespace jertl::engine {

class Agenda {
 public:
  Agenda(const lang::Module& module, Context& context, Schema& schema, Router& router, Givens& givens,
         StepCount& steps);

  ActionRules& rules() { return rules_; }
  History& history() { return history_; }

  /// Call before a transaction changes any fact.
  void begin() { spent_.restart(); }
  /// Makes the next absorb() find all of a rule's matches afresh.
  void renew(ActionRule& rule);
  /// Puts a command behind those that wait.
  void enqueue(Command command) { waiting_.push_back(command); }

  /// Takes in the changes of a step, once derivation is done with them.
  void absorb();
  /// Between steps: fires the best activation and gives its match, or null if there is none.
  const Lead* fire();
  /// At quiescence: drops the command that has run, or else takes the next. False if there is neither.
  bool turn_to_next_command();
  /// Ends a transaction, whether it succeeded or not.
  void clear();

  std::size_t firings() const { return firings_; }
  /// The fault for firings that have used up the steps.
  RunFault endless() const;

 private:
  static constexpr std::size_t kRemembered = 32;

  void take_in(Way& way);
  void take_in(Way& way, const std::shared_ptr<Plan>& plan);
  void note_due(Way& way, Trigger& command);
  Ranking& ranking_of(ActionRule& rule);
  Ranking* best_ranking();
  bool may_fire(const Lead& match);
  LeadPtr choose();

  Context& context_;
  Givens& givens_;
  StepCount& steps_;
  ActionRules rules_;
  History history_;
  Phases phases_;
  SpentFacts spent_;
  Frontier frontier_;
  std::map<std::size_t, Ranking> rankings_;  // by ActionRule::order
  std::set<std::size_t> ranked_;             // those that may hold a match
  std::vector<ActionRule*> renewed_;

  std::deque<Command> waiting_;
  std::vector<Command> made_;
  std::optional<Command> running_;

  std::size_t firings_ = 0;
  std::array<LeadPtr, kRemembered> last_;  // by the number of the firing
};

}  // namespace jertl::engine
