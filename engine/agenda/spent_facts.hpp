// Spares a `once` rule a new search of the old facts, when a fact changes in nothing that its conditions join or test.
//
// At quiescence the rule has fired for every occasion. If an account then gets another balance, which the rule only
// adds to, the account is spent: it has no occasion left but with a fact that has come since.
#pragma once

#include <set>

#include "engine/agenda/action_rule.hpp"
#include "engine/memory/givens.hpp"

namespace jertl::engine {

class SpentFacts {
 public:
  SpentFacts(Context& context, const Givens& givens) : context_(context), givens_(givens) {}

  /// Call at quiescence.
  void restart();
  /// Call for a way that may have occasions left among the old facts.
  void distrust(const Way& way) { distrusted_.insert(&way); }
  /// Takes in a premise's changes, inside a Running of the way's body.
  void follow(Way& way, const Trigger& premise);

  /// For a spent fact, the recency that some other fact of a new occasion must be above. Else 0.
  std::uint64_t floor(const Goal& premise, RowId row) const {
    return !spent_.empty() && spent_.contains({&premise, row}) ? quiescent_at_ : 0;
  }

 private:
  /// What the other conditions see of the fact, if it matches.
  std::optional<std::vector<Value>> as_joined(Way& way, Goal& premise, const FactRef& fact);

  Context& context_;
  const Givens& givens_;
  std::uint64_t quiescent_at_ = 0;
  std::set<const Way*> distrusted_;
  std::set<std::pair<const Goal*, RowId>> spent_;
};

}  // namespace jertl::engine
