// The product grows by one factor at a time, at either end, and sheds its duplicates each time. A step is a union
// of sets for each group of the result. It can push the product's pairs through the factor's groups, or pull the
// product's groups along the factor's pairs: whichever side has fewer pairs drives, and the other's sets are merged
// whole, as bitmaps when they are dense.
#include "engine/join/kernel/product.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace jertl::kernel {
namespace {

constexpr std::size_t kUnitsForEachResultGroup = 40;

class Product {
 public:
  Product(Workspace& workspace, const Chain& chain, std::size_t position, Batch& start)
      : workspace_(workspace),
        crew_(workspace.crew),
        chain_(chain),
        pairs_(&start),
        own_(chain.factors[position]),
        first_(position),
        last_(position) {}

  Batch finish() {
    const bool fuses = chain_.take == Chain::Take::pairs || chain_.take == Chain::Take::unequal;
    for (std::size_t left = chain_.factors.size() - 1; left > 0; --left) {
      if (pairs_->size() == 0) return {};
      const bool concludes = fuses && left == 1;
      extend(cheapest_step(), concludes);
      if (concludes) return std::move(result_);
    }
    if (!fuses) hold(diagonal());
    const int end = own_.column_at(pairs_->ready_column());
    return conclude(by_end(end), end);
  }

 private:
  struct Step {
    int end;  // of the product so far
    bool pulls;
    std::size_t cost;
  };

  const GroupList& by_end(int end) { return pairs_->by(own_.column_at(end), crew_); }
  const Factor& neighbour(int end) const { return chain_.factors[end == 0 ? first_ - 1 : last_ + 1]; }

  void hold(Batch pairs) {
    result_ = std::move(pairs);
    pairs_ = &result_;
    own_ = {};
  }

  std::size_t regroup_cost(int end) const {
    return pairs_->is_grouped_by(own_.column_at(end)) ? 0 : store::transpose_cost(pairs_->size(), crew_.id_count());
  }

  Step cheapest_step_at(int end) const {
    const Factor& factor = neighbour(end);
    const Relation& relation = workspace_.relations[factor.relation];
    const std::size_t ids = crew_.id_count();
    const auto typical_merge = [&](const auto& pairs, int column) {
      return merge_cost(pairs.size() / std::max<std::size_t>(1, pairs.group_count(column)), ids);
    };
    const std::size_t push =
        regroup_cost(1 - end) + pairs_->size() * typical_merge(relation, factor.column_at(1 - end));
    const std::size_t pull = regroup_cost(end) + relation.size() * typical_merge(*pairs_, own_.column_at(end)) +
                             ids * kUnitsForEachResultGroup;
    return {end, pull < push, std::min(push, pull)};
  }

  Step cheapest_step() const {
    if (first_ == 0) return cheapest_step_at(1);
    if (last_ + 1 == chain_.factors.size()) return cheapest_step_at(0);
    return std::ranges::min(cheapest_step_at(1), cheapest_step_at(0), {}, &Step::cost);
  }

  void extend(Step step, bool concludes) {
    const Factor& factor = neighbour(step.end);
    Relation& relation = workspace_.relations[factor.relation];
    if (step.pulls) {
      const GroupList& own = by_end(step.end);
      const IdSet none;
      std::vector<const IdSet*> sets(crew_.id_count(), &none);
      for (std::size_t index = 0; index < own.keys.size(); ++index) sets[own.keys[index]] = &own.sets[index];
      const auto set_of = [&](Id id) -> const IdSet& { return *sets[id]; };
      hold(unite(relation.by(factor.column_at(step.end), crew_), set_of, step.end, concludes));
    } else {
      const GroupArray& sets = relation.by(factor.column_at(1 - step.end), crew_);
      const auto set_of = [&](Id id) -> const IdSet& { return sets[id]; };
      hold(unite(by_end(1 - step.end), set_of, 1 - step.end, concludes));
    }
    step.end == 0 ? --first_ : ++last_;
  }

  template <class SetOf>
  Batch unite(store::GroupSpan drivers, SetOf set_of, int column, bool concludes) {
    return build(drivers, column, concludes, [&](const IdSet& driver, Worker& worker) {
      std::size_t tried = 0;
      driver.for_each([&](Id id) {
        const IdSet& set = set_of(id);
        worker.scratch.add(set);
        tried += set.size();
      });
      worker.spend(merge_cost(tried / driver.size(), crew_.id_count()) * driver.size());
      return tried;
    });
  }

  Batch conclude(const GroupList& groups, int column) {
    return build(groups, column, true, [](const IdSet& members, Worker& worker) {
      worker.scratch.add(members);
      return members.size();
    });
  }

  /// One group for each of `drivers`, of the ids that `gather` puts into the worker's scratch space and counts.
  template <class Gather>
  Batch build(store::GroupSpan drivers, int column, bool concludes, Gather gather) {
    const GroupArray* const known = concludes ? &workspace_.relations[chain_.head].by(column, crew_) : nullptr;
    GroupArray sets(drivers.size());
    std::atomic<std::uint64_t> all_tried = 0;
    crew_.share(drivers.size(), [&](std::size_t begin, std::size_t end, Worker& worker) {
      std::uint64_t tried = 0;
      for (std::size_t index = begin; index < end; ++index) {
        const IdSet& driver = drivers.members(index);
        const std::size_t gathered = driver.empty() ? 0 : gather(driver, worker);
        if (gathered == 0) continue;
        tried += gathered;
        const Id key = drivers.key(index);
        sets[index] = concludes ? take_new(key, (*known)[key], worker.scratch) : worker.scratch.take();
        worker.spend(kUnitsForEachResultGroup + sets[index].bytes());
      }
      all_tried += tried;
    });
    workspace_.outcome.costs[chain_.rule].tried += all_tried;

    GroupList groups = store::to_list(std::move(sets));
    for (Id& key : groups.keys) key = drivers.key(key);
    return {column, std::move(groups)};
  }

  IdSet take_new(Id key, const IdSet& known, store::Accumulator& gathered) {
    if (chain_.take == Chain::Take::unequal) {
      Id equal = key;
      do {
        gathered.remove(equal);
        if (!workspace_.next_equal.empty()) equal = workspace_.next_equal[equal];
      } while (equal != key);
    }
    IdSet fresh = gathered.take_without(known);
    if (chain_.head < workspace_.program.derived_count) workspace_.caps.count_facts(fresh.size());
    return fresh;
  }

  Batch diagonal() {
    const GroupList& groups = by_end(0);
    GroupList taken;
    for (std::size_t index = 0; index < groups.keys.size(); ++index) {
      const Id key = groups.keys[index];
      if (chain_.take == Chain::Take::sources || groups.sets[index].contains(key)) {
        taken.append(key, IdSet::from_sorted({&key, 1}));
      }
    }
    return {0, std::move(taken)};
  }

  Workspace& workspace_;
  Crew& crew_;
  const Chain& chain_;
  Batch result_;
  Batch* pairs_;  // the product of the factors from first_ to last_: at first the caller's batch, then result_
  Factor own_;    // which way round pairs_ stands
  std::size_t first_;
  std::size_t last_;
};

}  // namespace

Batch multiply_out(Workspace& workspace, const Chain& chain, std::size_t position, Batch& start) {
  return Product(workspace, chain, position, start).finish();
}

}  // namespace jertl::kernel
