#include "engine/derive/recursion.hpp"

#include <algorithm>

#include "engine/derive/chains.hpp"
#include "engine/derive/conclusion_batch.hpp"
#include "engine/derive/rows.hpp"
#include "engine/eval/muting.hpp"

namespace jertl::engine {
namespace {

class Cycle {
 public:
  Cycle(Context& context, Stratum& stratum, StepCount& steps)
      : context_(context), stratum_(stratum), steps_(steps), as_pairs_(stratum.chains != nullptr) {
    // Pairs cannot be given, so a cycle with any given fact is held in rows.
    for (const Relation* relation : stratum.relations) {
      as_pairs_ = as_pairs_ && relation->kind.rows.size() == 0 && relation->kind.rows.step_rows().empty();
    }
  }

  /// False if it gave up, leaving the stratum in some state between the old one and the new.
  bool update() {
    const auto has_pairs = [](const Relation* relation) {
      return relation->pairs != nullptr && relation->pairs->size() > 0;
    };
    if (!as_pairs_ && std::ranges::any_of(stratum_.relations, has_pairs)) return false;
    constexpr std::size_t kLeastBudget = 20'000;
    constexpr std::size_t kPairsForOneRow = 128;  // the kernel makes about this many in the time of one row's work
    std::size_t inputs = 0;
    for (const Relation* input : stratum_.inputs) inputs += input->size();
    last_work_ = context_.budget.work() + kLeastBudget +
                 (as_pairs_ ? stratum_.size() / kPairsForOneRow + inputs / 2 : 2 * (stratum_.size() + inputs));

    take_own_changes();
    for (Tracker* tracker : stratum_.inbox.woken) tracker->find_all_seeds();
    return lose_all_that_may_go() && regain_what_still_follows();
  }

  void recompute(unsigned threads) {
    last_work_ = ~std::uint64_t{0};
    stratum_.inbox.clear();
    frontier_.clear();
    buffer_.clear();
    if (as_pairs_ && run_chains(context_, stratum_, steps_, threads)) return;
    for (Relation* relation : stratum_.relations) {
      if (relation->pairs != nullptr) unsupport_all(context_.memory, *relation->pairs);
      unsupport_all(context_.memory, relation->kind);
      relation->kind.rows.for_each(Moment::now, [&](RowId row) {
        frontier_.push_back(FactRef::of(relation->kind, row));
        return true;
      });
    }
    for (Production& production : stratum_.productions) {
      if (!production.recursive)
        apply(production, true, [&](Sink sink) { return production.tracker.for_each_match(sink); });
    }
    run_rounds(true);
  }

 private:
  bool within_budget() const { return context_.budget.work() <= last_work_; }

  /// The changes from below wait in the inbox while the rounds of deletion use it, so they are set aside.
  bool lose_all_that_may_go() {
    if (!apply_woken(false)) return false;
    for (Tracker* tracker : stratum_.inbox.woken) {
      for (Trigger* trigger : tracker->active()) set_aside_.emplace_back(trigger, trigger->pending);
    }
    return run_rounds(false);
  }

  bool regain_what_still_follows() {
    for (const FactRef& fact : doubted_) {
      if (still_follows(fact)) gain(fact);
      if (!within_budget()) return false;
    }
    stratum_.inbox.clear();
    for (const auto& [trigger, changes] : set_aside_) {
      for (const Change& change : changes) trigger->tracker->receive(*trigger, change);
    }
    for (Tracker* tracker : stratum_.inbox.woken) tracker->find_all_seeds();
    frontier_.insert(frontier_.end(), given_.begin(), given_.end());
    return apply_woken(true) && run_rounds(true);
  }

  /// Facts that were given in this step start the additions, and those taken back start the deletions.
  void take_own_changes() {
    for (Relation* relation : stratum_.relations) {
      for_each_change(relation->kind, [&](const Change& change) {
        (change.added ? given_ : frontier_).push_back(change.fact);
        if (!change.added) doubted_.push_back(change.fact);
      });
    }
  }

  bool run_rounds(bool gaining) {
    while (!frontier_.empty()) {
      stratum_.inbox.clear();
      for (const FactRef& fact : frontier_) stratum_.send_around({fact, gaining}, context_.pool);
      frontier_.clear();
      if (gaining && !stratum_.inbox.woken.empty()) stratum_.count_round(steps_);
      if (!apply_woken(gaining)) return false;
    }
    return true;
  }

  bool apply_woken(bool gaining) {
    return std::ranges::all_of(stratum_.inbox.woken, [&](Tracker* tracker) {
      return apply(stratum_.productions[tracker->number()], gaining,
                   [&](Sink sink) { return tracker->for_each_touched(gaining, sink); });
    });
  }

  /// Gains or loses the conclusions of the matches that `find` gives.
  template <class Find>
  bool apply(Production& production, bool gaining, Find find) {
    const Running running(context_, production.tracker.body(), gaining ? Moment::now : Moment::before);
    const Muting muting(context_.runtime, !gaining);
    const std::size_t known = frontier_.size();
    const auto take_row = [&](const Head& head, Value value) {
      const FactRef fact{&head.relation->kind, kNoRow, value};
      gaining ? gain(fact) : lose(fact);
    };
    ConclusionBatch rows(context_, production, !gaining, take_row);
    const bool finished = find([&] {
      as_pairs_ ? buffer_pairs(production, gaining) : rows.add_match();
      return within_budget();
    });
    rows.flush();
    for (std::size_t at = 0; at < buffer_.size(); ++at) {
      const auto parts = buffer_[at];
      const FactRef fact{&context_.memory.kinds()[parts[0].word()], kNoRow, parts[1], parts[2]};
      gaining ? gain(fact) : lose(fact);
    }
    buffer_.clear();
    if (gaining) production.tracker.body().cost.kept += frontier_.size() - known;
    return finished && within_budget();
  }

  /// A table of pairs cannot change while it is being read.
  void buffer_pairs(Production& production, bool gaining) {
    for (const Head& head : production.heads) {
      const FactRef fact = conclusion(production, head, !gaining);
      if (fact.first.is_none() || fact.kind->pairs->table.contains(fact.first, fact.second) == gaining) continue;
      buffer_.insert(
          std::array{Value::from_word(static_cast<std::uint32_t>(fact.kind->number)), fact.first, fact.second});
    }
  }

  /// Its row is not looked up. Its `first` is none() after an error that is not thrown.
  FactRef conclusion(Production& production, const Head& head, bool quietly) {
    if (!as_pairs_) return {&head.relation->kind, kNoRow, production.conclude(context_, head, quietly)};
    Frame frame = production.tracker.body().frame.data();
    const Value first = head.columns[0](frame);
    const Value second = first.is_none() ? first : head.columns[1](frame);
    if (second.is_none() && !quietly) context_.runtime.raise();
    return {head.relation->pairs, kNoRow, second.is_none() ? second : first, second};
  }

  void gain(const FactRef& fact) {
    Kind& kind = *fact.kind;
    if (as_pairs_) {
      if (context_.memory.change(kind).pairs->table.insert(fact.first, fact.second)) frontier_.push_back(fact);
      return;
    }
    const RowId known = kind.rows.find_recent(fact.first, Value::none());
    const bool was_there = known != kNoRow && kind.rows[known].is(Moment::now);
    if (was_there && kind.rows[known].supports != 0) return;
    const RowId row = put_derived(context_.memory, kind, known, fact.first, Value::none(), 1);
    if (!was_there) frontier_.push_back(FactRef::of(kind, row));
  }

  void lose(const FactRef& fact) {
    Kind& kind = *fact.kind;
    if (as_pairs_) {
      if (!context_.memory.change(kind).pairs->table.erase(fact.first, fact.second)) return;
      frontier_.push_back(doubted_.emplace_back(fact));
      return;
    }
    const RowId row = kind.rows.find(fact.first);
    if (row == kNoRow || kind.rows[row].supports == 0) return;
    unsupport(context_.memory, kind, row);
    doubted_.push_back(FactRef::of(kind, row));
    if (!kind.rows[row].is_given()) frontier_.push_back(doubted_.back());
  }

  bool still_follows(const FactRef& fact) {
    const Muting muting(context_.runtime, true);
    for (Production& production : stratum_.productions) {
      for (Head& head : production.heads) {
        if (fact.kind != (as_pairs_ ? head.relation->pairs : &head.relation->kind)) continue;
        if (concludes(production, head, fact)) return true;
      }
    }
    return false;
  }

  bool concludes(Production& production, Head& head, const FactRef& fact) {
    Body& body = production.tracker.body();
    const Running running(context_, body, Moment::now);
    Plan& plan = *head.backwards.get(body, [&] {
      Start start;
      for (const auto& variable : head.variables) start.bound.push_back(variable.first);
      return make_plan(context_, body, start);
    });
    for (const auto& [slot, path] : head.variables) {
      const Value part = fact.at(path, context_.pool);
      if (part.is_none()) return false;
      body.frame[lang::index_of(slot)] = part;
    }
    return !Executor(context_, body).run(plan, [&] {
      const FactRef concluded = conclusion(production, head, true);
      return concluded.first != fact.first || concluded.second != fact.second;
    });
  }

  Context& context_;
  Stratum& stratum_;
  StepCount& steps_;
  bool as_pairs_;
  std::uint64_t last_work_ = 0;

  std::vector<FactRef> frontier_;  // gained or lost in this round
  std::vector<FactRef> doubted_, given_;
  std::vector<std::pair<Trigger*, std::vector<Change>>> set_aside_;
  store::TupleSet buffer_;  // [table, first, second]
};

}  // namespace

void update_cycle(Context& context, Stratum& stratum, StepCount& steps, unsigned threads) {
  Cycle cycle(context, stratum, steps);
  if (stratum.inbox.everything || !cycle.update()) cycle.recompute(threads);
}

}  // namespace jertl::engine
