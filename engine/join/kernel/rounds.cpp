// Each round multiplies the pairs that are new since the last through every chain that reads their relation.
// A round visits only the relations that gained pairs, so its cost is that of its own delta.
#include <algorithm>
#include <chrono>
#include <utility>

#include "engine/join/kernel/fixpoint.hpp"
#include "engine/join/kernel/product.hpp"

namespace jertl::kernel {
namespace {

/// Adds to the chain's head what follows from `start`, and returns those pairs if `keep` is set.
Batch apply_chain(Workspace& workspace, const Chain& chain, std::size_t position, Batch& start, bool keep) {
  const auto started = std::chrono::steady_clock::now();
  Batch fresh = multiply_out(workspace, chain, position, start);
  if (fresh.size() != 0) workspace.relations[chain.head].add(fresh, keep, workspace.crew);
  RuleCost& cost = workspace.outcome.costs[chain.rule];
  if (chain.head < workspace.program.derived_count) cost.kept += fresh.size();
  cost.time += std::chrono::steady_clock::now() - started;
  return keep ? std::move(fresh) : Batch();
}

class Rounds {
 public:
  explicit Rounds(Workspace& workspace)
      : workspace_(workspace), readers_(workspace.relations.size()), unread_(workspace.relations.size()) {
    const std::vector<bool> growing = growing_relations(workspace.program);
    for (const Chain& chain : workspace.program.chains) {
      for (std::size_t position = 0; position < chain.factors.size(); ++position) {
        const std::size_t relation = chain.factors[position].relation;
        if (growing[relation]) readers_[relation].push_back({&chain, position});
      }
    }
  }

  void run() {
    for (std::size_t relation = 0; relation < readers_.size(); ++relation) {
      if (!readers_[relation].empty()) enqueue(relation, workspace_.relations[relation].copy(workspace_.crew));
    }
    std::vector<std::size_t> round;
    while (!waiting_.empty()) {
      workspace_.caps.check_rounds(++workspace_.outcome.rounds);
      round.swap(waiting_);
      waiting_.clear();
      for (const std::size_t relation : round) spread(relation);
    }
  }

 private:
  struct Reader {
    const Chain* chain;
    std::size_t position;
  };

  void enqueue(std::size_t relation, Batch fresh) {
    if (fresh.size() == 0) return;
    if (unread_[relation].size() == 0) waiting_.push_back(relation);
    unread_[relation].merge(std::move(fresh), workspace_.crew);
  }

  void spread(std::size_t relation) {
    constexpr std::size_t kUnitsForEachReader = 300;
    Batch delta = std::exchange(unread_[relation], {});
    for (const auto [chain, position] : readers_[relation]) {
      workspace_.crew.leader().spend(kUnitsForEachReader);
      enqueue(chain->head, apply_chain(workspace_, *chain, position, delta, !readers_[chain->head].empty()));
    }
  }

  Workspace& workspace_;
  std::vector<std::vector<Reader>> readers_;  // by relation
  std::vector<Batch> unread_;                 // by relation: pairs that it holds, and that its readers have not seen
  std::vector<std::size_t> waiting_;          // the relations that have some
};

}  // namespace

void apply_base_chains(Workspace& workspace) {
  const std::vector<bool> growing = growing_relations(workspace.program);
  for (const Chain& chain : workspace.program.chains) {
    if (is_recursive(chain, growing)) continue;
    const auto smallest = std::ranges::min_element(
        chain.factors, {}, [&](const Factor& factor) { return workspace.relations[factor.relation].size(); });
    Batch start = workspace.relations[smallest->relation].copy(workspace.crew);
    apply_chain(workspace, chain, smallest - chain.factors.begin(), start, false);
  }
}

void close_in_rounds(Workspace& workspace) { Rounds(workspace).run(); }

}  // namespace jertl::kernel
