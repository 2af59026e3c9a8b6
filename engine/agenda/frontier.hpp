// Finds matches in the agenda's order, without listing those that come later.
//
// It is a best-first search. A lead stands in the middle of an index's chain, which runs from the newest fact to the
// oldest, so it knows the best recency that it can still reach. Only the best lead is followed, one fact at a time.
#pragma once

#include <unordered_set>

#include "engine/agenda/spent_facts.hpp"
#include "engine/agenda/tied_facts.hpp"

namespace jertl::engine {

class Frontier {
 public:
  Frontier(Context& context, History& history, const SpentFacts& spent)
      : context_(context), history_(history), spent_(spent), heap_(context.pool) {}

  // Each of these runs inside a Running of the way's body.

  /// Takes in the matches of `plan`, which starts from what is in the frame.
  void add(Way& way, const std::shared_ptr<Plan>& plan);
  /// Takes in the matches that use a fact which was added to a premise.
  void add(Way& way, Trigger& premise);
  /// Takes in all the matches that use one fact of a premise. None of them ranks below `rank`.
  void add_ranked(Way& way, Trigger& premise, RowId row, Value rank);
  /// Takes in the match that the way's body holds.
  void add_match(Way& way);

  /// The best whole match, or null. It may no longer hold.
  Lead* best();
  LeadPtr take_best() { return heap_.pop(); }
  void clear();

 private:
  /// One search on its way down a plan.
  struct Descent {
    Way& way;
    Plan& plan;
    std::uint64_t limit;
    std::uint32_t first_seed = 0, end_of_seeds = 0;  // the facts for the plan's pinned step
    Value rank;
    std::uint64_t floor = 0;
  };

  void keep(const std::shared_ptr<Plan>& plan);
  void descend(const Descent& descent, std::size_t from);
  void open(const Descent& descent, std::size_t at);
  void take(Descent descent, std::size_t at, Lead::Premise fact);
  void follow(LeadPtr lead);
  /// The fact at the lead's cursor, which it first moves past facts that are gone or too new.
  std::optional<Lead::Premise> settle_cursor(Lead& lead) const;
  void pass_dead_ends(Lead& lead);
  void hand_over_ties(Lead& lead);
  void push_unfinished(LeadPtr lead);

  Context& context_;
  History& history_;
  const SpentFacts& spent_;
  LeadHeap heap_;
  std::vector<Lead::Premise> seeds_;
  std::unordered_set<std::shared_ptr<Plan>> plans_;  // that leads may point to
  std::size_t pushed_ = 0;
  std::unordered_map<const FactStep*, DeadEnds> dead_ends_;
  /// By a step, a recency and the words of FactStep::compared.
  std::map<std::tuple<const FactStep*, std::uint64_t, std::vector<std::uint32_t>>, TiedFacts> ties_;
};

}  // namespace jertl::engine
