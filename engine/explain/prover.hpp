// Chooses, for a derived fact, a match that concludes it and that does not rest on the fact itself.
//
// A fact of a lower stratum is known to have a proof of its own, so only premises in the same cycle need care. The
// search goes backwards from the fact, breadth first, and notes each match as waiting for its premises in the cycle.
// Proofs then travel forwards: a fact is proved by the first of its matches to wait for nothing more. So each chosen
// match rests only on facts that were proved before it.
#pragma once

#include <deque>

#include "engine/explain/reversal.hpp"

namespace jertl::engine::explain {

/// Tells facts apart, within one reading of the memory.
struct FactId {
  explicit FactId(const FactRef& fact) : kind(fact.kind), first(fact.first), second(fact.second) {}

  struct Hash {
    std::size_t operator()(const FactId& id) const { return mix(mix(id.kind->number, id.first), id.second); }
  };
  friend bool operator==(const FactId&, const FactId&) = default;

  const Kind* kind;
  Value first, second;
};

class Prover {
 public:
  explicit Prover(RuleProgram& program);

  /// Whether it was put there, and so needs no proof.
  bool is_given(const FactRef& fact) const;
  /// For a fact that is there and not given. Lives as long as the prover. Throws store::StoreFault if nothing
  /// concludes the fact.
  const Support& support_of(const FactRef& fact);

 private:
  struct Node;
  struct Pending {
    Node* conclusion;
    Support support;
    std::size_t unproved;
  };
  struct Node {
    FactRef fact;
    std::optional<Support> support;
    std::vector<Pending*> waiting;
  };
  /// The facts of one stratum whose matches are yet to be looked at.
  struct Frontier {
    std::deque<Node*> near;
    /// These also have matches that wait for several facts. There may be very many, so they are the last resort.
    std::deque<Node*> wide;
  };
  struct Ways {
    std::deque<Reversal> direct, circular;
  };

  std::optional<std::size_t> stratum_of(const FactRef& fact) const;
  Ways& ways_to(const FactRef& fact);
  std::optional<Support> direct_support(const FactRef& fact);
  bool is_proved(const FactRef& fact);
  Node& wait_for(const FactRef& fact, Frontier& frontier);
  void expand(Node& node, Frontier& frontier, bool widely);
  static void prove(Node& node, Support support);

  RuleProgram& program_;
  Makers makers_;
  std::unordered_map<const Relation*, std::size_t> strata_;
  std::unordered_map<const Relation*, Ways> ways_;
  std::vector<Frontier> frontiers_;  // by stratum
  std::unordered_map<FactId, Node, FactId::Hash> nodes_;
  std::deque<Pending> pending_;
};

}  // namespace jertl::engine::explain
