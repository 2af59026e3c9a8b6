// The conclusions and actions that can make the facts of each kind.
#pragma once

#include <map>

#include "engine/explain/demand.hpp"

namespace jertl::engine::explain {

struct Maker {
  const lang::Rule* rule;
  Span span;  // of the conclusion
  const lang::Expression* filling;
  /// Set where `filling` is an overlay on a fact, and not a whole one.
  const lang::Action* overlay = nullptr;
};

class Makers {
 public:
  explicit Makers(const lang::Module& module);

  /// The highest priority first, then in the order written.
  std::span<const Maker> of(const std::string& kind) const;

 private:
  std::map<std::string, std::vector<Maker>> by_kind_;
};

/// What `maker` needs of its rule's variables to make a fact that matches `wanted`, or nothing if it cannot make one.
std::optional<Demand> demand_of(const Maker& maker, const lang::FactCondition& wanted, const Bindings& bindings,
                                RuleProgram& program);

}  // namespace jertl::engine::explain
