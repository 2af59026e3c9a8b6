// Brings every derived kind up to date with the changes of one step, waking only the strata that they reach.
#pragma once

#include <queue>

#include "engine/derive/stratum.hpp"
#include "engine/join/delta/router.hpp"

namespace jertl::engine {

class Derivation {
 public:
  Derivation(const lang::Module& module, Context& context, Schema& schema, Router& router, StepCount& steps,
             unsigned threads);

  std::deque<Stratum>& strata() { return strata_; }
  /// Makes the next run() work out a stratum afresh.
  void redo(Stratum& stratum);

  /// Also sends every change to the agenda's rules.
  void run();
  /// Forgets all that waits, after a rollback.
  void abandon();

 private:
  struct Links {
    Stratum* owner = nullptr;
    std::vector<Stratum*> readers;
  };

  Links& links_of(const Kind& kind);
  void schedule(Stratum& stratum);
  bool is_flood(std::size_t changes, std::size_t facts) const;
  void announce(const Relation& relation);
  void update(Stratum& stratum);
  /// False if the stratum has to be worked out afresh.
  bool follow_changes(Stratum& stratum);

  Context& context_;
  Schema& schema_;
  Router& router_;
  StepCount& steps_;
  unsigned threads_;
  std::deque<Stratum> strata_;
  std::deque<Links> links_;  // by Kind::number
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> scheduled_;
};

}  // namespace jertl::engine
