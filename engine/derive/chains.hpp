// Describes a stratum to the kernel, if its rules are chains of two-column relations.
//
// A premise from a lower stratum, with the guards that concern it alone, is a view: the general executor turns it into
// rows of the one or two variables that the rest of the rule needs.
#pragma once

#include "engine/derive/stratum.hpp"
#include "engine/join/kernel/kernel.hpp"

namespace jertl::engine {

struct PairTemplate {
  PairKeys keys;
  std::array<const lang::Expression*, 2> columns;
};

/// Set for `[a, b]` and for `{"x": a, "y": b}`, whatever `a` and `b` are.
std::optional<PairTemplate> pair_template(const lang::Expression& written);

struct Chains {
  struct View {
    Production* production;
    std::vector<Goal*> goals;  // none for a constant
    std::vector<Slot> columns;
    Value constant;
  };

  std::vector<kernel::PairRule> rules;
  std::vector<Production*> owners;  // of each of `rules`
  std::vector<View> views;
  std::vector<Production*> others;  // not recursive and not chains; their conclusions are seeds
};

/// Null unless every conclusion of each kind is a pair of one shape, which goes to `keys`, and every recursive rule
/// is a chain. Outside recursion, every rule must be a chain and one a join.
std::unique_ptr<Chains> find_chains(Stratum& stratum, Pool& pool, std::vector<PairKeys>& keys);

/// Replaces the stratum's pairs by what follows now. False, with nothing changed, where going row by row is cheaper or
/// may have something to warn of.
bool run_chains(Context& context, Stratum& stratum, StepCount& steps, unsigned threads);

}  // namespace jertl::engine
