// The totals of the large groups of one `collect`, kept up at the cost of each change.
//
// Its conditions are a body of their own, whose matches are tracked as those of a rule are, so they may join and
// negate. A group is the matches with one value of Grouping::joined, and is followed once it has proved dear.
//
// Invariants, within one era of the memory:
//   1. A group's trees hold its elements as they were before its log, or with `is_applied` as they were after it.
//   2. Its log holds the changes of the last step that touched it. Those of this step are there once caught up.
#pragma once

#include "engine/join/aggregate/grouping.hpp"
#include "engine/join/aggregate/tally_trees.hpp"
#include "engine/join/delta/tracker.hpp"

namespace jertl::engine {

class RunningTotals final : public StepFollower {
 public:
  /// The one that all plans of `body` share for this total. For Total::list, the elements are the keys of the trees.
  static std::shared_ptr<RunningTotals> of(Context& context, Body& body, const lang::Collect& collect, Total total);

  RunningTotals(Context& context, Body& outer, lang::Collect collect, Total total);

  // Each of these is about the group of what the outer body's frame holds, at the context's moment.

  /// none() if it is not known.
  Value total();
  /// Nothing if it is not known. Not for a ranged one.
  std::optional<TallyTrees::Root> tree();
  /// Hears that a search for its elements tried so many rows, and may begin to follow it.
  void pay_rent(const std::shared_ptr<RunningTotals>& self, std::size_t rows);

  const TallyTrees& trees() const { return trees_; }
  void catch_up() override;

 private:
  struct Delta {
    std::uint32_t tree;
    Value key, element;
    int sign;
  };
  struct Group {
    std::vector<Delta> log;
    std::uint64_t logged_in = 0;  // an epoch
    std::uint64_t filled_in = 0;  // the epoch whose Moment::before it has not seen
    bool is_applied = true;
  };

  bool prepare();
  void forget();
  bool is_changing() const;
  /// Whether the logs are good for the context's moment.
  bool reach_moment();
  void seek(Group& group, bool applied);
  /// Follows the group of the outer frame, or every group that there is.
  void follow(bool all_groups);
  /// What the match in the inner body adds to a group. Nothing if no one can ask for it.
  std::optional<Delta> delta_of(std::uint32_t group, int sign);
  std::span<const Value> joined_in(const Body& body);
  std::optional<Tally> tally_in_range(TallyTrees::Root root);

  Context& context_;
  Body& outer_;
  lang::Collect collect_;
  Total total_;
  std::size_t rent_ = 0;
  bool is_prepared_ = false;

  // Set by prepare(), if the conditions can be followed.
  std::optional<Grouping> grouping_;
  Inbox inbox_;
  std::unique_ptr<Tracker> tracker_;
  LazyPlan to_group_;
  std::optional<Operand> element_, ranged_;
  std::vector<Operand> columns_, operands_;  // of the equalities
  std::array<std::optional<Limit>, 2> limits_;

  TallyTrees trees_;
  store::TupleSet group_numbers_, tree_numbers_;  // the latter by a group's number and its equal columns
  std::vector<Group> groups_;
  std::vector<TallyTrees::Root> roots_;
  std::vector<Value> words_;
  std::uint64_t era_ = 0;
  std::uint64_t caught_up_in_ = 0;  // an epoch
};

}  // namespace jertl::engine
