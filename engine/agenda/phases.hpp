// Lets an action rule sleep while a condition that stands apart from its others has no match.
//
// Rules that wait for the same fact, such as `step ~ {"is": "draw"}`, are a phase. A phase that sleeps hears of no
// change. It misses nothing, since every match that it has on waking uses the fact that woke it.
#pragma once

#include "engine/agenda/action_rule.hpp"
#include "engine/join/delta/router.hpp"

namespace jertl::engine {

class Phases {
 public:
  /// The ways that are in no phase hear of changes through `always`.
  Phases(Context& context, Schema& schema, ActionRules& rules, Router& always);

  /// Sets Way::sleeps, and sends the changes of this step to the ways that are awake or were until now. With `anew`, it
  /// trusts nothing that it knew.
  void follow_step(bool anew);

 private:
  struct Phase {
    Gate* gate;
    Router router;
    std::vector<Way*> ways;
    bool is_awake = false;
    bool listens = false;
  };
  /// The phases whose gates have constants at the same paths of one kind.
  struct Family {
    Gate* sample;
    store::TupleSet constants;
    std::vector<Phase*> phases;  // for each tuple of constants
  };

  Phase& phase_of(Gate& gate);
  void look_at(Phase& phase, bool was_awake);
  void look_at_changes(Family& family);
  void send_changes(Router& router);

  Context& context_;
  Schema& schema_;
  std::deque<Phase> phases_;
  std::deque<Family> families_;
  std::vector<Phase*> listening_;
  Router to_all_;  // one search is quicker than one for each, once many phases are awake
  std::uint64_t era_ = 0;
  std::vector<Value> found_;
};

}  // namespace jertl::engine
