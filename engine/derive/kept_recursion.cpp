// The rounds are those of distance-vector routing. Every kind of the cycle has counted candidates, each ranked by
// the length of its proof, which a winner's row holds as its supports. A round picks the best candidate for each
// touched key, takes back what the old winners concluded, and adds what the new ones do.
//
// Facts that rest only on each other never settle: their proofs grow by a step each time around. After a removal that
// is a reason to start afresh. From a fresh start it means that a winner could rest only on a loser.
#include "engine/derive/kept_recursion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/derive/counting.hpp"
#include "engine/derive/rows.hpp"
#include "engine/derive/winners.hpp"

namespace jertl::engine {
namespace {

class KeptCycle {
 public:
  KeptCycle(Context& context, Stratum& stratum, StepCount& steps)
      : context_(context), stratum_(stratum), steps_(steps) {}

  bool update() {
    constexpr std::size_t kLeastBudget = 10'000;
    std::size_t candidates = 0;
    for (std::size_t at = 0; at < stratum_.relations.size(); ++at) {
      Kind& kind = stratum_.relations[at]->kind;
      for_each_change(kind, [&](const Change& change) { stratum_.send_around(change, context_.pool); });
      for (const RowId row : kind.rows.step_rows()) touch(at, kind.rows[row].identity());
      candidates += stratum_.relations[at]->candidates->size();
    }
    const std::uint64_t allowance = context_.budget.work() + kLeastBudget + 4 * candidates;
    report_touched(context_, stratum_, counter_);
    return settle(allowance, steps_.taken() + steps_.left() / 2);
  }

  void recompute() {
    stratum_.inbox.clear();
    touched_.clear();
    for (Relation* relation : stratum_.relations) {
      unsupport_all(context_.memory, *relation->candidates);
      unsupport_all(context_.memory, relation->kind);
    }
    report_all(context_, stratum_, counter_);
    if (!settle(~std::uint64_t{0}, ~std::size_t{0})) throw unsettled();
  }

 private:
  struct Replacement {
    Relation* relation;
    RowId old_row;
    std::optional<Candidate> winner;
  };

  void touch(std::size_t relation, Value identity) {
    touched_.insert(std::array{Value::small(static_cast<std::int64_t>(relation)), identity});
  }

  void count(Production& production, const Head& head, Value value, bool gained) {
    std::uint32_t length = 0;
    for (const Goal* premise : production.tracker.body().premises) {
      const FactRef& fact = premise->current;
      if (stratum_.holds(premise->relation)) length = std::max(length, fact.kind->rows[fact.row].supports + 1);
    }
    Relation& relation = *head.relation;
    const Value identity = relation.declares_key() ? relation.key_of(context_.pool, value) : value;
    const Value candidate = Candidate{identity, value, Value::small(length), Value::null()}.pack(context_.pool);
    if (count_support(context_.memory, *relation.candidates, candidate, gained)) ++production.tracker.body().cost.kept;
    touch(std::ranges::find(stratum_.relations, &relation) - stratum_.relations.begin(), identity);
  }

  /// False if the winners do not settle, or not within the work and the steps allowed.
  bool settle(std::uint64_t last_work, std::size_t last_step) {
    std::size_t largest = 0;
    for (std::size_t stalled = 0; touched_.size() > 0; ++stalled) {
      if (stratum_.size() > largest) stalled = 0;
      largest = std::max(largest, stratum_.size());
      // No proof is longer than there are facts; the kept fields settle within that many rounds, then the lengths.
      if (stalled > 3 * largest + 16 || context_.budget.work() > last_work || steps_.taken() >= last_step) return false;
      stratum_.count_round(steps_);
      replace(choose(largest));
    }
    return true;
  }

  std::vector<Replacement> choose(std::size_t longest_proof) {
    std::vector<Replacement> replacements;
    for (std::size_t at = 0; at < touched_.size(); ++at) {
      Relation& relation = *stratum_.relations[touched_[at][0].small()];
      const Value identity = touched_[at][1];
      const RowId old_row = relation.kind.rows.find(identity);
      const Row old = old_row == kNoRow ? Row{} : relation.kind.rows[old_row];
      std::optional<Candidate> best;
      if (old.is_given()) {
        best = Candidate{identity, old.value, Value::small(0)};
      } else {
        for_each_candidate(context_.pool, relation, identity, [&](const Candidate& candidate) {
          context_.budget.tick();
          const bool is_circular =
              !relation.declares_key() && candidate.rank.small() > static_cast<std::int64_t>(longest_proof);
          if (!is_circular && (!best || is_kept_over(context_.pool, relation, candidate, *best))) best = candidate;
        });
      }
      const bool stays = best ? best->value == old.value && best->rank.small() == old.supports : old_row == kNoRow;
      if (!stays) replacements.push_back({&relation, old_row, best});
    }
    touched_.clear();
    return replacements;
  }

  void replace(const std::vector<Replacement>& replacements) {
    stratum_.inbox.clear();
    for (const auto& [relation, old_row, winner] : replacements) {
      if (old_row != kNoRow) stratum_.send_around({FactRef::of(relation->kind, old_row), false}, context_.pool);
    }
    report_using(context_, stratum_, false, counter_);
    stratum_.inbox.clear();
    for (const auto& [relation, old_row, winner] : replacements) {
      Kind& kind = relation->kind;
      if (old_row != kNoRow) unsupport(context_.memory, kind, old_row);
      if (!winner) continue;
      const Value key = relation->declares_key() ? winner->identity : Value::none();
      const RowId row = put_derived(context_.memory, kind, kind.rows.find_recent(winner->value, key), winner->value,
                                    key, static_cast<std::uint32_t>(winner->rank.small()));
      stratum_.send_around({FactRef::of(kind, row), true}, context_.pool);
    }
    report_using(context_, stratum_, true, counter_);
  }

  RunFault unsettled() const {
    const Relation& kept = **std::ranges::find_if(stratum_.relations, &Relation::declares_key);
    std::vector<std::string> hints{
        "going around the cycle gives a better fact than the one that it started from, as a "
        "cycle of negative cost would"};
    for (const Production& production : stratum_.productions) {
      if (production.recursive) hints.push_back(fmt::format("rule `{}` is part of the cycle", production.rule->name));
    }
    return {fmt::format("the best facts of kind `{}` could rest only on facts that they beat", kept.kind.name),
            kept.declaration->span, std::move(hints)};
  }

  Context& context_;
  Stratum& stratum_;
  StepCount& steps_;
  store::TupleSet touched_;  // [place in Stratum::relations, identity]
  std::function<void(Production&, const Head&, Value, bool)> counter_ = std::bind_front(&KeptCycle::count, this);
};

}  // namespace

void update_kept_cycle(Context& context, Stratum& stratum, StepCount& steps) {
  KeptCycle cycle(context, stratum, steps);
  if (stratum.inbox.everything || !cycle.update()) cycle.recompute();
}

}  // namespace jertl::engine
