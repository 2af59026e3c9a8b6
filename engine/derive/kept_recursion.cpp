// Every kind of the cycle has counted candidates, each ranked by the length of its proof, which a winner's row holds as
// its supports.
//
// While no conclusion is better than its premise, the best candidate of all wins next, as in Dijkstra's algorithm, and
// each key is settled once. A winner that goes first takes with it all that rested on it.
//
// Otherwise, as for longest paths, that order could take exponential time, and the rest is done in sweeps, as
// by Bellman and Ford: each picks the best candidate for every touched key. Facts that rest only on each other then
// never settle, for their proofs grow by a step each time around. From a fresh start that means that a winner could
// rest only on a loser.
#include "engine/derive/kept_recursion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/derive/counting.hpp"
#include "engine/derive/rows.hpp"
#include "engine/derive/sweeps.hpp"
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
    queue_.clear();
    sweeps_ = {};
    is_best_first_ = true;
    last_won_ = Value::none();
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

  struct Offer {
    Value kept;  // none() in a kind without `keep`
    std::uint32_t relation;
    Candidate candidate;
  };

  static Sweeps::Key key_of(std::size_t relation, Value identity) {
    return {Value::small(static_cast<std::int64_t>(relation)), identity};
  }
  std::size_t place_of(const Relation* relation) const {
    return static_cast<std::size_t>(std::ranges::find(stratum_.relations, relation) - stratum_.relations.begin());
  }
  void touch(std::size_t relation, Value identity) { touched_.insert(key_of(relation, identity)); }

  void count(Production& production, const Head& head, Value value, bool gained) {
    Relation& relation = *head.relation;
    const std::size_t place = place_of(&relation);
    const Value identity = relation.declares_key() ? relation.key_of(context_.pool, value) : value;
    std::uint32_t length = 0;
    for (const Goal* premise : production.tracker.body().premises) {
      if (!stratum_.holds(premise->relation)) continue;
      const Row& row = premise->current.kind->rows[premise->current.row];
      length = std::max(length, row.supports + 1);
      if (!is_best_first_)
        sweeps_.note_dependency(key_of(place_of(premise->relation), row.identity()), key_of(place, identity));
    }
    const Candidate candidate{identity, value, Value::small(length), Value::null()};
    const bool is_new = count_support(context_.memory, *relation.candidates, candidate.pack(context_.pool), gained);
    production.tracker.body().cost.kept += is_new ? 1 : 0;
    if (!gained || !is_best_first_) return touch(place, identity);
    if (!is_new || !beats_winner(relation, candidate)) return;
    const Value kept = offer(place, candidate);
    if (!kept.is_none() && !last_won_.is_none() && compare_kept(kept, last_won_) < 0) is_best_first_ = false;
  }

  // Best first

  /// By the first kind that has a `keep`. Less is better.
  std::strong_ordering compare_kept(Value one, Value other) const {
    if (keeps_greatest_) std::swap(one, other);
    return one.is_small() && other.is_small() ? one.word() <=> other.word() : context_.pool.compare(one, other);
  }

  auto goes_later() const {
    return [this](const Offer& one, const Offer& other) {
      if (one.kept != other.kept)
        return other.kept.is_none() || (!one.kept.is_none() && compare_kept(one.kept, other.kept) > 0);
      return one.candidate.rank.word() > other.candidate.rank.word();
    };
  }

  Value offer(std::size_t relation, const Candidate& candidate) {
    const Value field = stratum_.relations[relation]->keep_field;
    const Value kept = field.is_none() ? field : context_.pool.field(candidate.value, field);
    queue_.push_back({kept, static_cast<std::uint32_t>(relation), candidate});
    std::ranges::push_heap(queue_, goes_later());
    return kept;
  }

  static Candidate candidate_in(const Row& row) {
    return {row.identity(), row.value, Value::small(row.supports), Value::null()};
  }

  bool stands(Relation& relation, const Candidate& candidate) const {
    return relation.candidates->rows.find(candidate.pack(context_.pool)) != kNoRow;
  }

  bool beats_winner(Relation& relation, const Candidate& candidate) const {
    const RowId row = relation.kind.rows.find(candidate.identity);
    return row == kNoRow || (!relation.kind.rows[row].is_given() &&
                             is_kept_over(context_.pool, relation, candidate, candidate_in(relation.kind.rows[row])));
  }

  std::optional<Candidate> best_for(const Relation& relation, Value identity, std::size_t longest_proof = ~0U) const {
    std::optional<Candidate> best;
    for_each_candidate(context_.pool, relation, identity, [&](const Candidate& candidate) {
      context_.budget.tick();
      const bool is_circular =
          !relation.declares_key() && candidate.rank.small() > static_cast<std::int64_t>(longest_proof);
      if (!is_circular && (!best || is_kept_over(context_.pool, relation, candidate, *best))) best = candidate;
    });
    return best;
  }

  /// Takes away each touched winner that is no longer a candidate, and so on, and then offers the best that is left.
  void withdraw() {
    store::TupleSet vacant;
    while (touched_.size() > 0 && is_best_first_) {
      std::vector<Replacement> replacements;
      for (std::size_t at = 0; at < touched_.size(); ++at) {
        Relation& relation = *stratum_.relations[touched_[at][0].small()];
        const RowId row = relation.kind.rows.find(touched_[at][1]);
        const Row old = row == kNoRow ? Row{} : relation.kind.rows[row];
        if (old.is_given()) {
          if (old.supports != 0)
            replacements.push_back({&relation, row, Candidate{old.identity(), old.value, Value::small(0)}});
        } else if (row == kNoRow || !stands(relation, candidate_in(old))) {
          vacant.insert(touched_[at]);
          if (row != kNoRow) replacements.push_back({&relation, row, std::nullopt});
        }
      }
      touched_.clear();
      withdrawn_ += replacements.size();
      replace(replacements);
    }
    for (std::size_t at = 0; at < vacant.size(); ++at) {
      const auto relation = static_cast<std::size_t>(vacant[at][0].small());
      if (const std::optional<Candidate> best = best_for(*stratum_.relations[relation], vacant[at][1]))
        offer(relation, *best);
    }
  }

  void take_best_offer() {
    std::ranges::pop_heap(queue_, goes_later());
    const Offer next = queue_.back();
    queue_.pop_back();
    Relation& relation = *stratum_.relations[next.relation];
    if (!beats_winner(relation, next.candidate)) return;
    const RowId row = relation.kind.rows.find(next.candidate.identity);
    const std::optional<Candidate> best = best_for(relation, next.candidate.identity);
    if (!best || !beats_winner(relation, *best)) return;
    if (is_kept_over(context_.pool, relation, next.candidate, *best)) return void(offer(next.relation, *best));
    if (row != kNoRow) {
      touch(next.relation, best->identity);
      replace({{&relation, row, std::nullopt}});
      withdraw();
      is_best_first_ = is_best_first_ && stands(relation, *best);
      return;
    }
    count_length(*best);
    if (!next.kept.is_none()) last_won_ = next.kept;
    replace({{&relation, kNoRow, best}});
  }

  /// Leaves touched all that it has not settled.
  void settle_best_first(std::uint64_t last_work) {
    constexpr std::size_t kSlack = 64;
    std::size_t largest = stratum_.size();
    withdrawn_ = 0;
    for (withdraw(); !queue_.empty() && is_best_first_; take_best_offer()) {
      largest = std::max(largest, stratum_.size());
      if (withdrawn_ > 4 * largest + kSlack || context_.budget.work() > last_work) break;
    }
    is_best_first_ = false;
    for (const Offer& left : std::exchange(queue_, {})) touch(left.relation, left.candidate.identity);
  }

  // In sweeps

  /// False if the winners do not settle, or not within the work and the steps allowed.
  bool settle(std::uint64_t last_work, std::size_t last_step) {
    settle_best_first(last_work);
    std::size_t largest = 0;
    pass_on_touched();
    for (std::size_t stalled = 0; sweeps_.begin_sweep(); ++stalled) {
      // No proof is longer than there are facts; the kept fields settle within that many sweeps, then the lengths.
      if (stalled > 3 * largest + 16) return false;
      stratum_.count_round(steps_);
      while (const std::optional<Sweeps::Key> key = sweeps_.next()) {
        if (context_.budget.work() > last_work || steps_.taken() >= last_step) return false;
        if (stratum_.size() > largest) stalled = 0;
        largest = std::max(largest, stratum_.size());
        choose(*stratum_.relations[(*key)[0].small()], (*key)[1], largest);
        pass_on_touched();
      }
    }
    return true;
  }

  void pass_on_touched() {
    for (std::size_t at = 0; at < touched_.size(); ++at) sweeps_.touch({touched_[at][0], touched_[at][1]});
    touched_.clear();
  }

  void choose(Relation& relation, Value identity, std::size_t longest_proof) {
    const RowId old_row = relation.kind.rows.find(identity);
    const Row old = old_row == kNoRow ? Row{} : relation.kind.rows[old_row];
    const std::optional<Candidate> best =
        old.is_given() ? Candidate{identity, old.value, Value::small(0)} : best_for(relation, identity, longest_proof);
    if (best ? best->value == old.value && best->rank.small() == old.supports : old_row == kNoRow) return;
    if (old_row == kNoRow) count_length(*best);
    replace({{&relation, old_row, best}});
  }

  /// A new key whose proof is the longest so far counts as a round.
  void count_length(const Candidate& winner) {
    if (winner.rank.small() >= longest_) stratum_.count_round(steps_);
    longest_ = std::max(longest_, winner.rank.small() + 1);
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

  const Relation& first_kept() const { return **std::ranges::find_if(stratum_.relations, &Relation::declares_key); }

  RunFault unsettled() const {
    const Relation& kept = first_kept();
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
  bool keeps_greatest_ = first_kept().declaration->keep == lang::Keep::max;
  bool is_best_first_ = true;
  std::vector<Offer> queue_;  // a heap, which holds for each key that could have a better winner one at least as good
  Value last_won_;            // the kept field of the latest winner
  std::int64_t longest_ = 0;  // above the ranks of all that have won
  std::size_t withdrawn_ = 0;
  store::TupleSet touched_;  // [place in Stratum::relations, identity]
  Sweeps sweeps_;
  std::function<void(Production&, const Head&, Value, bool)> counter_ = std::bind_front(&KeptCycle::count, this);
};

}  // namespace

void update_kept_cycle(Context& context, Stratum& stratum, StepCount& steps) {
  KeptCycle cycle(context, stratum, steps);
  if (stratum.inbox.everything || !cycle.update()) cycle.recompute();
}

}  // namespace jertl::engine
