// What every plan of one set of rules runs in.
#pragma once

#include "engine/join/plan/body.hpp"
#include "store/tables/ordered_index.hpp"

namespace jertl::engine {

/// Something worked out from the tables that must see the changes of every step.
class StepFollower {
 public:
  virtual ~StepFollower() = default;
  virtual void catch_up() = 0;
};

struct Context {
  Context(Memory& in_memory, Runtime& with_runtime);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// The rule and the facts being matched, as hints for a message.
  std::vector<std::string> describe() const;

  [[noreturn]] void refuse_more_facts() const;
  /// It is followed for as long as it lives.
  void add_follower(const std::shared_ptr<StepFollower>& follower);
  /// Call when a step's changes are all made.
  void update_followers();

  Memory& memory;
  Runtime& runtime;
  Pool& pool;
  store::Budget& budget;

  Moment moment = Moment::before;
  /// Changes whenever a plan may no longer skip what it has seen.
  std::uint64_t pass = 0;
  Body* body = nullptr;
  /// The rule that ran last. A limit that is passed deep inside it is laid at its door.
  const lang::Rule* last_rule = nullptr;
  bool profiling = false;
  std::optional<std::size_t> max_facts;
  /// No more facts will be given or taken back in this step.
  bool givens_are_final = false;
  /// A stratum is being worked out afresh, so a `collect` is likely to be asked for all of its groups.
  bool fresh_start = false;
  /// Of the budget's work, what a `collect` has done for other matches than the one that asked.
  std::uint64_t work_ahead = 0;

  struct SharedIndex {
    std::shared_ptr<store::OrderedIndex> ordered;
    std::size_t rent = 0;  // the rows that were tried for want of it
  };
  /// By their tables and the names of their columns.
  std::map<std::pair<const FactTable*, std::string>, SharedIndex> indexes;
  /// The last warning of one.
  std::optional<lang::Diagnostic> cross_product;

 private:
  std::vector<std::weak_ptr<StepFollower>> followers_;
};

/// While one lives, `body` runs at `moment`: it is named in messages, and charged for the time.
class Running {
 public:
  Running(Context& context, Body& body, Moment moment);
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running();

 private:
  Context& context_;
  Body* former_body_;
  Moment former_moment_;
  std::chrono::steady_clock::time_point started_;
};

}  // namespace jertl::engine
