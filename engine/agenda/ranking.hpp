// The matches of one rule with `by`, the least first.
//
// No order of facts foretells `by`, so at first every match is listed. But where each firing changes a fact that all
// the matches share, such as a stock level, that lists them again and again. If `by` reads only one premise, the facts
// of that premise then queue by rank, and only the foremost has its matches listed.
#pragma once

#include "engine/agenda/history.hpp"
#include "engine/agenda/lead.hpp"

namespace jertl::engine {

class Ranking {
 public:
  Ranking(Context& context, History& history, ActionRule& rule);

  // As for Frontier, inside a Running of the way's body.
  void add(Way& way, Plan& plan);
  void add(Way& way, Trigger& premise);

  /// The least match, or null. It may no longer hold.
  Lead* best();
  LeadPtr take_best() { return matches_.pop(); }

 private:
  struct Waiting {
    Value rank;  // none of its matches has a lesser one
    RowId row;
  };

  /// False if it gave up after `most` matches.
  bool list(Way& way, Plan& plan, std::size_t most);
  void start_queueing();
  void enqueue(RowId row);
  void push(Waiting waiting);
  auto later() const {
    return [&pool = context_.pool](Waiting one, Waiting other) { return pool.compare(one.rank, other.rank) > 0; };
  }

  Context& context_;
  History& history_;
  LeadHeap matches_;

  Trigger* ranked_ = nullptr;  // the one premise that `by` reads
  bool has_looked_ = false;    // for that premise
  Way& way_;
  Plan to_rank_;
  std::size_t listed_ = 0;
  bool queues_ = false;
  std::vector<Waiting> queue_;   // a heap
  std::vector<Waiting> served_;  // their matches have been listed
};

}  // namespace jertl::engine
