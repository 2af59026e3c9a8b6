// The totals of the large groups of one `collect`, kept up at the cost of each change.
#pragma once

#include "engine/join/aggregate/group_scan.hpp"
#include "engine/join/aggregate/tally.hpp"

namespace jertl::engine {

class RunningTotals final : public StepFollower {
 public:
  /// Whether each element comes from one fact alone.
  static bool can_follow(const CollectRequest& request);

  RunningTotals(Context& context, Body& body, const CollectRequest& request);

  /// The group's total at the context's moment, or none() if it is not known.
  Value find(std::span<const Value> group);
  /// Begins to follow a group, whose elements at the context's moment are these.
  void follow(std::span<const Value> group, std::span<const Value> elements);
  void catch_up() override;

 private:
  struct Entry {
    Tally tally;
    std::uint64_t changed_in = 0;  // an epoch
    Value before;                  // the total when that epoch began, if it is known
  };

  bool is_changing() const;
  /// Makes the tallies those of the context's moment or later. False if the kind may change again in this step.
  bool reach_moment();

  Context& context_;
  Relation& relation_;
  Total total_;
  GroupScan scan_;
  std::map<std::vector<std::uint32_t>, Entry> entries_;
  std::uint64_t era_ = 0;
  std::uint64_t caught_up_in_ = 0;  // an epoch
};

}  // namespace jertl::engine
