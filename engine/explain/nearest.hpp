// Finds the facts that come nearest to matching a condition.
#pragma once

#include "engine/explain/distance_meter.hpp"

namespace jertl::engine::explain {

/// Keeps the few nearest of the facts that it is offered.
class Shortlist {
 public:
  struct Entry {
    FactRef fact;
    Distance distance;
  };

  explicit Shortlist(const Pool& pool) : pool_(&pool) {}

  void offer(const FactRef& fact, Distance distance);
  /// The nearest first. None is much farther than that one.
  const std::vector<Entry>& entries() const { return entries_; }
  bool is_nearer_than(const Shortlist& other) const;

 private:
  const Pool* pool_;
  std::vector<Entry> entries_;
};

/// Whether nearest_facts() measures every fact. In a larger kind it looks up those that agree with part of the pattern.
bool is_small_kind(RuleProgram& program, const std::string& kind);

Shortlist nearest_facts(RuleProgram& program, DistanceMeter& meter, const lang::FactCondition& condition,
                        const Bindings& bindings);

}  // namespace jertl::engine::explain
