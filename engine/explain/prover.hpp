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
  /// What a match waits for. There may be very many of the later sorts, so each is the resort of the one before. A
  /// non-linear rule is thus first searched as though it were linear.
  enum Wait : std::uint8_t { kFirstPremise, kOnePremise, kSeveral, kWaits };
  /// The facts of one stratum that have matches yet to be looked at, by what those wait for.
  using Frontier = std::array<std::deque<Node*>, kWaits>;
  struct Ways {
    std::deque<Reversal> direct, circular;
  };

  std::optional<std::size_t> stratum_of(const FactRef& fact) const;
  Ways& ways_to(const FactRef& fact);
  std::optional<Support> direct_support(const FactRef& fact);
  bool is_proved(const FactRef& fact);
  Node& wait_for(const FactRef& fact, Frontier& frontier);
  void expand(Node& node, Frontier& frontier, Wait wanted);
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
