// One set of rules, compiled against one memory.
#pragma once

#include "engine/agenda/agenda.hpp"
#include "engine/derive/derivation.hpp"
#include "jertl/options.hpp"
#include "jertl/rules.hpp"

namespace jertl::engine {

struct RuleProgram {
  /// Hears of each step before it ends, and of the firing that began it, if one did.
  using StepListener = std::function<void(const Lead* fired)>;

  /// Changes no fact. `memory` and `budget` outlive it. Throws RulesError.
  static std::unique_ptr<RuleProgram> make(const Rules& rules, Memory& memory, store::Budget& budget,
                                           const Options& options);
  RuleProgram(const Rules& of_rules, Memory& memory, store::Budget& budget, const Options& options);

  /// Runs from the changes of the present step to quiescence. Throws RunFault, also for a limit passed in a rule.
  void quiesce(const StepListener& listener);
  /// Forgets all that waits, after a rollback.
  void abandon();

  /// Makes the next quiesce() work out afresh each rule with a body for which `wanted` is true.
  void redo(store::FunctionRef<bool(const Body&)> wanted);
  /// Visits every body of every rule, the deriving ones first.
  void for_each_body(store::FunctionRef<void(Tracker&)> visit);

  const Rules rules;
  const lang::Module& module;
  Runtime runtime;
  Context context;
  Schema schema;
  Router router;
  Givens givens;
  StepCount steps;
  Derivation derivation;
  Agenda agenda;
  /// The user's kinds that rules conclude, sorted.
  const std::shared_ptr<const std::vector<std::string>> concluded;
  /// Is called once, when the agenda has taken in the next step and nothing has fired yet.
  std::function<void()> before_first_firing;

 private:
  void run_steps(const StepListener& listener);
};

}  // namespace jertl::engine
