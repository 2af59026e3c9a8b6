// The matches of one rule with `by`, the least first.
//
// Where `by` reads only one premise, the facts of that premise queue by rank, and only the foremost is served: its
// matches are searched for, best first. So pairs are never listed. For any other `by`, every match is.
//
// A change to another premise may give matches to facts that are not in the queue. At first those matches are listed.
// Once that has cost as much as there are facts to rank, all of them are queued. From then on a fact that is not in the
// queue has been served, and a change sends back only the served facts that it may concern.
#pragma once

#include <unordered_set>

#include "engine/agenda/frontier.hpp"

namespace jertl::engine {

class Ranking {
 public:
  Ranking(Context& context, History& history, const SpentFacts& spent, ActionRule& rule);

  // As for Frontier, inside a Running of the way's body.
  void add(Way& way, Plan& plan);
  void add(Way& way, Trigger& premise);

  /// The least match, or null. It may no longer hold.
  Lead* best();
  LeadPtr take_best() { return frontier_.take_best(); }

 private:
  struct Waiting {
    Value rank;  // none of its matches has a lesser one
    RowId row;
  };
  /// The served facts, by what they share with another premise.
  struct Partners {
    Goal* premise;
    std::vector<Slot> slots;
    store::TupleSet keys;
    std::vector<std::vector<Waiting>> served;  // by key
  };

  void queue_all();
  void enqueue(RowId row);
  void push(Waiting waiting);
  void serve(Waiting waiting);
  std::span<const Value> key_of(const Partners& partners);
  auto later() const {
    return [&pool = context_.pool](Waiting one, Waiting other) { return pool.compare(one.rank, other.rank) > 0; };
  }

  Context& context_;
  Frontier frontier_;
  Way& way_;
  Trigger* ranked_;  // the one premise that `by` reads, or null
  bool has_all_ = false;
  std::size_t listed_ = 0;      // since facts were last queued together
  std::vector<Waiting> queue_;  // a heap
  std::unordered_set<RowId> queued_;
  std::vector<Waiting> served_;
  std::vector<Partners> partners_;
  std::vector<Value> key_;
};

}  // namespace jertl::engine
