// One thread's part in a bulk join: nested loops over whole groups, which end in a union for each key of the head.
#pragma once

#include "engine/join/bulk/intersection.hpp"
#include "engine/join/bulk/join_plan.hpp"
#include "store/base/budget.hpp"
#include "store/tables/ids/accumulator.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine::bulk {

/// A plan with the groupings that it reads, none of which changes while it runs.
struct BoundPlan {
  struct Source {
    const store::Grouping* groups;
    const store::Grouping* index;  // for a scan that knows a part of the key
  };

  const Rule& rule;
  const JoinPlan& plan;
  std::size_t most_chased;
  std::vector<Source> sources;             // by access
  const store::Grouping* known = nullptr;  // conclusions that are not new
};

class alignas(64) Worker {
 public:
  /// The leader is the thread that owns `budget`.
  Worker(const store::Pool& pool, const store::Domain& domain, store::Budget& budget, bool is_leader)
      : pool_(pool), domain_(domain), budget_(budget), is_leader_(is_leader) {}

  /// The new conclusions of one of `shares` parts of the outermost loop. Throws MetError, and what the budget does.
  store::Grouping run(const BoundPlan& bound, std::size_t share, std::size_t shares);
  /// The candidates that it has looked at since the last call.
  std::uint64_t take_tried() { return std::exchange(tried_, 0); }
  /// Whether a chase has left members for the next round since the last call.
  bool take_gave_up() { return std::exchange(gave_up_, false); }

 private:
  /// Each returns whether there was a match.
  bool run_from(const Operator* next);
  bool scan(const Operator& loop);
  bool intersect(const Operator& loop);
  bool unite(const Operator& loop);
  bool chase(const Operator& loop);
  bool probe(std::size_t access);
  bool passes(const Test& test);
  bool is_ordered(const Test& test) const;

  /// Gives the place of `varying` in it.
  Id& write_key(std::size_t access, Variable varying, store::IdTuple& key) const;
  store::IdSpan members_of(const Operator& loop);
  void emit(const store::IdSpan& members);
  void flush();
  void take_up_key();
  void exclude_equals(store::IdSet& members);

  void count(std::size_t candidates) {
    constexpr std::size_t kCandidatesInAReport = 1 << 14;
    tried_ += candidates;
    unreported_ += candidates;
    if (unreported_ >= kCandidatesInAReport) [[unlikely]] {
      report();
    }
  }
  void report();

  const store::Pool& pool_;
  const store::Domain& domain_;
  store::Budget& budget_;
  bool is_leader_;
  std::uint64_t tried_ = 0;
  std::size_t unreported_ = 0;
  unsigned reports_ = 0;

  const BoundPlan* bound_ = nullptr;
  const Operator* shared_loop_ = nullptr;
  std::size_t share_ = 0;
  std::size_t shares_ = 1;
  std::array<Id, kMostVariables> frame_{};
  std::vector<const store::IdSet*> groups_;  // by access
  std::vector<Intersection> intersections_;  // by operator
  std::vector<Intersection::Operand> operands_;

  // The conclusions so far for `key_` are in `listed_` while they are one list, and else in `united_`.
  enum class Held : std::uint8_t { nothing, listed, united };
  Held held_ = Held::nothing;
  store::IdTuple key_{};
  Id excluded_ = store::kNoId;
  std::vector<const store::IdSet*> unwanted_;  // what is known of `key_`, and what is subtracted
  std::vector<Id> listed_;
  store::Accumulator united_;
  store::Grouping* output_ = nullptr;
  std::vector<Id> chased_;
  bool gave_up_ = false;
};

}  // namespace jertl::engine::bulk
