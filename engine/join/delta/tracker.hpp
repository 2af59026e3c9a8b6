// Finds the matches of one body that a set of changed facts may have made or unmade.
#pragma once

#include "engine/join/delta/moves.hpp"
#include "engine/join/delta/relevance.hpp"
#include "engine/join/plan/executor.hpp"

namespace jertl::engine {

class Tracker;

/// One fact goal, and the changes that wait for it.
struct Trigger {
  Tracker* tracker;
  Goal* goal;
  const NestedRead* nested = nullptr;  // null for a premise

  std::vector<Change> pending;
  /// Of a nested read: the values of its shared slots, then those of its hints; or else of Narrowing::slots.
  store::TupleSet seeds;
  bool is_narrowed = false;
  LazyPlan to_matches, to_seeds;
  std::unique_ptr<Moves> moves;          // made when a premise's fact is first replaced
  std::unique_ptr<Relevance> relevance;  // made with the first seed
};

/// The trackers of one stratum, or of the agenda, that have changes waiting.
struct Inbox {
  std::vector<Tracker*> woken;
  /// All will be worked out afresh, so changes need not be delivered.
  bool everything = false;
  /// Called when the first tracker wakes.
  std::function<void()> on_wake;

  void clear();
};

class Tracker {
 public:
  /// `number` is for the owner to know it by.
  Tracker(Context& context, Schema& schema, const Body::Written& written, const lang::Rule* rule, Inbox& inbox,
          std::size_t number);

  /// From now on, matches that agree on these slots may be reported once.
  void want_only(std::vector<Slot> slots) { wanted_ = std::move(slots); }

  Context& context() const { return context_; }
  Body& body() { return body_; }
  const Body& body() const { return body_; }
  std::size_t number() const { return number_; }
  Inbox& inbox() const { return inbox_; }
  std::vector<Trigger>& triggers() { return triggers_; }
  /// Those with changes waiting.
  const std::vector<Trigger*>& active() const { return active_; }

  void receive(Trigger& trigger, const Change& change);
  void clear();
  /// Starts to bring into the cache what following the waiting changes will read.
  void prefetch() const;

  /// Turns the changes that wait for a nested read, those that `wanted` takes, into its seeds.
  void find_seeds(Trigger& trigger, store::FunctionRef<bool(const Change&)> wanted);
  void find_all_seeds();
  /// Takes the facts that replace others out of a premise's changes, and leaves only the matches that differ to be
  /// visited. Call it before the seeds are found, and only where matches are counted.
  void find_moves();
  /// Puts a seed in the frame.
  void bind_seed(const Trigger& trigger, std::size_t seed);

  const std::shared_ptr<Plan>& whole_plan();
  /// Starts from the trigger's fact, or from one of its seeds.
  const std::shared_ptr<Plan>& plan_from(Trigger& trigger);

  // Each of these runs inside a Running of the body, and gives false if `sink` did.

  bool for_each_match(Sink sink);
  /// The matches that use an added fact, or else a removed one, and those that agree with a seed. A match may come
  /// more than once.
  bool for_each_touched(bool added, Sink sink);
  /// The same matches, each exactly as often as for_each_match() would give it.
  bool count_touched(bool added, Sink sink);

 private:
  void gather_seeds(Trigger& trigger, std::span<const Slot> slots, store::FunctionRef<bool(const Change&)> wanted);
  bool for_each_start(bool added, store::FunctionRef<bool(Plan&)> run);
  bool starts_overlap(bool added) const;

  Context& context_;
  Body body_;
  Inbox& inbox_;
  std::size_t number_;
  std::vector<Trigger> triggers_;
  std::vector<Trigger*> active_;
  std::optional<std::vector<Slot>> wanted_;
  Moves* moves_ = nullptr;  // of this step
  LazyPlan whole_;
};

}  // namespace jertl::engine
