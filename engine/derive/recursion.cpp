// Delete and rederive (DRed), with a check for another well-founded proof before each deletion.
//
//  1. A fact that has lost a match is doubted. Doubts are settled from the lowest rank up: a fact stays if it has
//     a match whose premises rank below it, and otherwise goes and casts doubt on what it had a part in.
//  2. Each fact that went comes back if it has any match.
//  3. What came, from below or by step 2, is spread in semi-naive rounds.
//
// Tuples have no ranks. In a stratum that holds any, every fact is unranked, and only a rule that is not recursive can
// save one in step 1.
#include "engine/derive/recursion.hpp"

#include <algorithm>
#include <map>

#include "engine/derive/backward_search.hpp"
#include "engine/derive/rows.hpp"
#include "engine/eval/muting.hpp"

namespace jertl::engine {
namespace {

/// Facts of a stratum, each once, in the order in which they came.
class FactList {
 public:
  void add(const Stratum& stratum, const Relation& relation, Value fact) {
    facts_.insert(
        std::array{Value::small(std::ranges::find(stratum.relations, &relation) - stratum.relations.begin()), fact});
  }
  template <class Visit>
  bool all_of(const Stratum& stratum, Visit visit) const {
    for (std::size_t at = 0; at < facts_.size(); ++at) {
      if (!visit(*stratum.relations[static_cast<std::size_t>(facts_[at][0].small())], facts_[at][1])) return false;
    }
    return true;
  }
  void clear() { facts_.clear(); }

 private:
  store::TupleSet facts_;
};

/// Null unless the relation's derived facts are tuples.
TupleFacts* tuples_of(const Relation& relation) {
  TupleFacts* const facts = relation.tuples != nullptr ? relation.tuples->tuples.get() : nullptr;
  return facts != nullptr && facts->table.size(Moment::before) > 0 ? facts : nullptr;
}

class Rederivation {
 public:
  Rederivation(Context& context, Stratum& stratum, StepCount& steps)
      : context_(context), memory_(context.memory), stratum_(stratum), steps_(steps) {}

  bool update() {
    constexpr std::size_t kTuplesForOneRow = 128;  // a bulk join makes up to this many in the time of one row's work
    has_tuples_ =
        std::ranges::any_of(stratum_.relations, [](const Relation* relation) { return tuples_of(*relation); });
    const std::size_t inputs = stratum_.input_size();
    last_work_ = context_.budget.work() + memory_.thresholds.work +
                 (has_tuples_ ? stratum_.size() / kTuplesForOneRow + inputs / 2 : 2 * (stratum_.size() + inputs));
    take_own_changes();
    for (Tracker* tracker : stratum_.inbox.woken) tracker->find_all_seeds();
    if (!apply_woken(false)) return false;
    // The rounds of deletion need the inbox, so the changes from below are set aside until those are over.
    std::vector<std::pair<Trigger*, std::vector<Change>>> set_aside;
    for (Tracker* tracker : stratum_.inbox.woken) {
      for (Trigger* trigger : tracker->active()) set_aside.emplace_back(trigger, trigger->pending);
    }
    if (!settle_doubts() || !rederive()) return false;
    stratum_.inbox.clear();
    for (const auto& [trigger, changes] : set_aside) {
      for (const Change& change : changes) trigger->tracker->receive(*trigger, change);
    }
    for (Tracker* tracker : stratum_.inbox.woken) tracker->find_all_seeds();
    frontier_.insert(frontier_.end(), given_.begin(), given_.end());
    return apply_woken(true) && spread_gains();
  }

  void recompute() {
    for (Relation* relation : stratum_.relations) {
      unsupport_all(memory_, relation->kind);
      relation->kind.rows.for_each(Moment::now, [&](RowId row) {
        frontier_.push_back(FactRef::of(relation->kind, row));
        return true;
      });
    }
    for (Production& production : stratum_.productions) {
      if (!production.recursive)
        apply(production, true, [&](Sink sink) { return production.tracker.for_each_match(sink); });
    }
    spread_gains();
  }

 private:
  bool within_budget() const { return context_.budget.work() <= last_work_; }
  TupleFacts* held_as_tuples(const Relation& relation) const { return has_tuples_ ? tuples_of(relation) : nullptr; }

  /// Facts that were given in this step start the additions, and those taken back start the deletions.
  void take_own_changes() {
    for (Relation* relation : stratum_.relations) {
      for_each_change(relation->kind, [&](const Change& change) {
        (change.added ? given_ : frontier_).push_back(change.fact);
        change.added ? void(erase_tuple(*relation, change.fact.value()))
                     : gone_.add(stratum_, *relation, change.fact.value());
      });
    }
  }

  bool erase_tuple(const Relation& relation, Value fact) {
    TupleFacts* const facts = held_as_tuples(relation);
    store::ValueTuple tuple;
    return facts != nullptr && facts->unpack(fact, tuple.data()) &&
           memory_.change(*relation.tuples).tuples->table.erase(tuple.data());
  }

  bool apply_frontier(bool gaining) {
    stratum_.inbox.clear();
    for (const FactRef& fact : frontier_) stratum_.send_around({fact, gaining}, context_.pool);
    frontier_.clear();
    if (gaining && !stratum_.inbox.woken.empty()) stratum_.count_round(steps_);
    return apply_woken(gaining);
  }

  bool apply_woken(bool gaining) {
    return std::ranges::all_of(stratum_.inbox.woken, [&](Tracker* tracker) {
      return apply(stratum_.productions[tracker->number()], gaining,
                   [&](Sink sink) { return tracker->for_each_touched(gaining, sink); });
    });
  }

  /// Gains or doubts the conclusions of the matches that `find` gives.
  template <class Find>
  bool apply(Production& production, bool gaining, Find find) {
    const Running running(context_, production.tracker.body(), gaining ? Moment::now : Moment::before);
    const Muting muting(context_.runtime, !gaining);
    const std::size_t known = frontier_.size();
    const bool finished = find([&] {
      for (const Head& head : production.heads) {
        if (changes_nothing(production, head, gaining)) continue;
        const Value fact = head.conclude(context_, production.tracker.body().frame.data(), !gaining);
        if (gaining) {
          gain(*head.relation, fact, rank_of_match(stratum_, production));
        } else if (!fact.is_none()) {
          doubt(*head.relation, fact);
        }
      }
      return within_budget();
    });
    insert_gained_tuples();
    if (gaining) production.tracker.body().cost.kept += frontier_.size() - known;
    return finished && within_budget();
  }

  /// Spares most conclusions in a table of tuples from being made into values.
  bool changes_nothing(Production& production, const Head& head, bool gaining) const {
    TupleFacts* const facts = held_as_tuples(*head.relation);
    store::ValueTuple tuple;
    return facts != nullptr && head.conclude_tuple(production.tracker.body().frame.data(), tuple.data()) &&
           facts->table.contains(tuple.data()) == gaining;
  }

  // Deletion

  void doubt(Relation& relation, Value fact) {
    if (held_as_tuples(relation) != nullptr) return doubts_[kUnranked].add(stratum_, relation, fact);
    const RowId row = relation.kind.rows.find(fact);
    if (row == kNoRow || relation.kind.rows[row].supports == 0) return;
    if (!relation.kind.rows[row].is_given())
      return doubts_[relation.kind.rows[row].supports].add(stratum_, relation, fact);
    unsupport(memory_, relation.kind, row);
    gone_.add(stratum_, relation, fact);
  }

  bool settle_doubts() {
    while (apply_frontier(false)) {
      if (doubts_.empty()) return true;
      const auto lowest = doubts_.extract(doubts_.begin());
      const auto settle = [&](Relation& relation, Value fact) {
        if (!find_support(context_, stratum_, relation, fact, has_tuples_ ? kUnranked : lowest.key()))
          erase(relation, fact);
        return within_budget();
      };
      if (!lowest.mapped().all_of(stratum_, settle)) break;
    }
    return false;
  }

  void erase(Relation& relation, Value fact) {
    if (erase_tuple(relation, fact)) {
      frontier_.push_back({relation.tuples, kNoRow, fact});
    } else {
      const RowId row = relation.kind.rows.find(fact);
      unsupport(memory_, relation.kind, row);
      frontier_.push_back(FactRef::of(relation.kind, row));
    }
    if (stratum_.recursive) gone_.add(stratum_, relation, fact);
  }

  // Addition

  bool rederive() {
    const bool finished = gone_.all_of(stratum_, [this](Relation& relation, Value fact) {
      if (const auto rank = find_support(context_, stratum_, relation, fact)) gain(relation, fact, *rank);
      return within_budget();
    });
    insert_gained_tuples();
    return finished;
  }

  bool spread_gains() {
    while (!frontier_.empty()) {
      if (!apply_frontier(true)) return false;
    }
    return true;
  }

  void gain(Relation& relation, Value fact, std::uint32_t rank) {
    Kind& kind = relation.kind;
    const RowId known = kind.rows.find_recent(fact, Value::none());
    const bool was_there = known != kNoRow && kind.rows[known].is(Moment::now);
    if (held_as_tuples(relation) != nullptr) return was_there ? void() : gained_tuples_.add(stratum_, relation, fact);
    if (was_there && kind.rows[known].supports != 0) return;
    const RowId row = put_derived(memory_, kind, known, fact, Value::none(), has_tuples_ ? kUnranked : rank);
    if (!was_there) frontier_.push_back(FactRef::of(kind, row));
  }

  /// A table of tuples cannot change while it is being read, so they have waited.
  void insert_gained_tuples() {
    gained_tuples_.all_of(stratum_, [this](Relation& relation, Value fact) {
      TupleFacts& facts = *memory_.change(*relation.tuples).tuples;
      store::ValueTuple tuple;
      if (facts.unpack(fact, tuple.data()) && facts.table.insert(tuple.data()))
        frontier_.push_back({relation.tuples, kNoRow, fact});
      return true;
    });
    gained_tuples_.clear();
  }

  Context& context_;
  Memory& memory_;
  Stratum& stratum_;
  StepCount& steps_;
  bool has_tuples_ = false;
  std::uint64_t last_work_ = ~std::uint64_t{0};
  std::vector<FactRef> frontier_;  // came or went, and the stratum's own rules have yet to see it
  std::vector<FactRef> given_;
  std::map<std::uint32_t, FactList> doubts_;  // by rank
  FactList gone_, gained_tuples_;
};

}  // namespace

bool delete_and_rederive(Context& context, Stratum& stratum, StepCount& steps) {
  return Rederivation(context, stratum, steps).update();
}

void derive_in_rounds(Context& context, Stratum& stratum, StepCount& steps) {
  Rederivation(context, stratum, steps).recompute();
}

void mark_given_that_follow(Context& context, Stratum& stratum) {
  for (Relation* relation : stratum.relations) {
    if (!relation->is_acted_on) continue;
    FactTable& rows = relation->kind.rows;
    rows.for_each(Row::kGivenNow, [&](RowId row) {
      if (find_support(context, stratum, *relation, rows[row].value))
        context.memory.change(relation->kind).rows.set_supports(row, kUnranked);
      return true;
    });
  }
}

}  // namespace jertl::engine
