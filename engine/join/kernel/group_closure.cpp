// Where recursion hands one column on unchanged, each group is a breadth-first search of its own. Its duplicates
// are found in a bitmap that stays in cache, its set is built once, and threads share nothing.
#include <algorithm>
#include <chrono>
#include <mutex>
#include <utility>

#include "engine/join/kernel/fixpoint.hpp"

namespace jertl::kernel {
namespace {

class GroupClosure {
 public:
  GroupClosure(Workspace& workspace, int column) : workspace_(workspace), crew_(workspace.crew), column_(column) {
    const std::vector<bool> growing = growing_relations(workspace.program);
    for (const Chain& chain : workspace.program.chains) {
      if (!is_recursive(chain, growing)) continue;
      Walk& walk = walks_.emplace_back(Walk{chain.rule});
      for (std::size_t distance = 1; distance < chain.factors.size(); ++distance) {
        const Factor& factor = chain.factors[column == 0 ? distance : chain.factors.size() - 1 - distance];
        Relation& relation = workspace.relations[factor.relation];
        walk.hops.push_back(&relation.by(factor.column_at(column), crew_));
        hop_pairs_ += relation.size();
      }
    }
  }

  bool has_walks() const { return !walks_.empty(); }

  /// A round can merge whole bitmaps along each pair of a hop, which wins where the result is dense and shallow.
  bool beats_rounds() {
    constexpr std::size_t kSampleSize = 16;
    constexpr std::size_t kFewestGroupsToSample = 32 * kSampleSize;
    constexpr std::size_t kRoundUnitsForEachId = 100;
    const GroupArray& groups = head().by(column_, crew_);
    const std::size_t group_count = head().group_count(column_);
    if (group_count < kFewestGroupsToSample) return true;

    Tally sample = blank_tally();
    const std::size_t stride = group_count / kSampleSize;
    std::size_t passed = 0;
    for (const IdSet& group : groups) {
      if (!group.empty() && ++passed % stride == 0) close(group, crew_.leader(), sample);
    }
    const std::size_t ids = crew_.id_count();
    return sample.tried() * stride < sample.depth * (hop_pairs_ * merge_cost(ids, ids) + ids * kRoundUnitsForEachId);
  }

  void run() {
    const auto started = std::chrono::steady_clock::now();
    GroupArray groups = head().release(column_, crew_);
    Tally total = blank_tally();
    std::mutex mutex;
    crew_.share(groups.size(), [&](std::size_t begin, std::size_t end, Worker& worker) {
      Tally tally = blank_tally();
      for (IdSet& group : std::span(groups).subspan(begin, end - begin)) {
        if (group.empty()) continue;
        IdSet closed = close(group, worker, tally);
        workspace_.caps.count_facts(closed.size() - group.size());
        group = std::move(closed);
      }
      const std::lock_guard lock(mutex);
      total.add(tally);
    });
    head() = Relation(column_, std::move(groups));
    report(total, std::chrono::steady_clock::now() - started);
  }

 private:
  /// A recursive chain, from the factor next to the head's own outwards.
  struct Walk {
    std::size_t rule;
    std::vector<const GroupArray*> hops;
  };

  struct Tally {
    std::vector<RuleCost> costs;  // by walk
    std::uint64_t depth = 0;

    std::uint64_t tried() const {
      std::uint64_t sum = 0;
      for (const RuleCost& cost : costs) sum += cost.tried;
      return sum;
    }
    void add(const Tally& other) {
      depth = std::max(depth, other.depth);
      for (std::size_t walk = 0; walk < costs.size(); ++walk) {
        costs[walk].tried += other.costs[walk].tried;
        costs[walk].kept += other.costs[walk].kept;
      }
    }
  };

  Relation& head() { return workspace_.relations.front(); }
  Tally blank_tally() const { return {std::vector<RuleCost>(walks_.size())}; }

  IdSet close(const IdSet& group, Worker& worker, Tally& tally) const {
    worker.frontier.clear();
    worker.seen.add(group, worker.frontier);
    std::uint64_t depth = 0;
    while (!worker.frontier.empty()) {
      workspace_.caps.check_rounds(++depth);
      worker.next.clear();
      for (std::size_t walk = 0; walk < walks_.size(); ++walk) advance(walks_[walk], worker, tally.costs[walk]);
      worker.frontier.swap(worker.next);
    }
    tally.depth = std::max(tally.depth, depth);
    return worker.seen.take();
  }

  /// Takes the worker's frontier along one walk, and appends to `next` what is new at its end.
  static void advance(const Walk& walk, Worker& worker, RuleCost& cost) {
    const std::vector<Id>* from = &worker.frontier;
    for (const GroupArray* groups : std::span(walk.hops).first(walk.hops.size() - 1)) {
      worker.to.clear();
      cost.tried += hop(*from, *groups, worker.scratch, worker.to, worker);
      worker.scratch.clear();
      worker.from.swap(worker.to);
      from = &worker.from;
    }
    const std::size_t known = worker.next.size();
    cost.tried += hop(*from, *walk.hops.back(), worker.seen, worker.next, worker);
    cost.kept += worker.next.size() - known;
  }

  static std::size_t hop(const std::vector<Id>& from, const GroupArray& groups, store::Accumulator& seen,
                         std::vector<Id>& fresh, Worker& worker) {
    constexpr std::size_t kUnitsForEachId = 10;
    std::size_t tried = 0;
    for (const Id id : from) {
      seen.add(groups[id], fresh);
      tried += groups[id].size();
    }
    worker.spend(tried + from.size() * kUnitsForEachId);
    return tried;
  }

  /// The walks take turns too quickly to be timed, so they share the time as they shared the work.
  void report(const Tally& total, std::chrono::nanoseconds time) {
    workspace_.outcome.rounds += total.depth;
    const auto all_tried = static_cast<double>(std::max<std::uint64_t>(1, total.tried()));
    for (std::size_t walk = 0; walk < walks_.size(); ++walk) {
      const RuleCost& counted = total.costs[walk];
      RuleCost& cost = workspace_.outcome.costs[walks_[walk].rule];
      cost.tried += counted.tried;
      cost.kept += counted.kept;
      cost.time +=
          std::chrono::round<std::chrono::nanoseconds>(time * (static_cast<double>(counted.tried) / all_tried));
    }
  }

  Workspace& workspace_;
  Crew& crew_;
  int column_;
  std::vector<Walk> walks_;
  std::size_t hop_pairs_ = 0;
};

}  // namespace

bool close_by_groups(Workspace& workspace) {
  const int column = carried_column(workspace.program);
  if (column < 0) return false;
  GroupClosure closure(workspace, column);
  if (!closure.has_walks() || !closure.beats_rounds()) return false;
  closure.run();
  return true;
}

}  // namespace jertl::kernel
