// Runs a plan on batches of matches. It finds what the executor finds, in the same order.
#pragma once

#include "engine/join/batch/stage.hpp"
#include "engine/join/plan/plan.hpp"

namespace jertl::engine {

/// Is given the slots of each match. Returns false to stop.
using FrameSink = store::FunctionRef<bool(Frame)>;

/// Runs a plan that starts from what is in the body's frame, and pins no fact: in batches, unless it reads few facts.
/// `sink` must not change a table that the plan reads, nor look at Goal::current. Returns false if `sink` did.
bool run_in_batches(Context& context, Body& body, Plan& plan, FrameSink sink);

namespace batch {

/// The plan must outlive it, and no kind that it reads may take to tuples meanwhile.
class Pipeline {
 public:
  /// With `wants_first`, it may skip the further matches of a start that has one.
  Pipeline(Context& context, Body& body, Plan& plan, bool wants_first = false);

  /// Leaves `starts`, which are frames of a batch, as they are. False if `sink` was, or if the budget's count of work
  /// passed `last_work`.
  bool run(std::span<const Frame> starts, FrameSink sink, std::uint64_t last_work = ~std::uint64_t{0});
  /// Of a frame that the sink is given: the place of its start.
  std::size_t origin_of(Frame frame) const { return course_.origin_of(frame); }
  bool has_match(std::size_t start) const { return course_.has_match[start]; }

 private:
  void add_step(Step& step);

  Course course_;
  Stages stages_;
  std::vector<Value> room_;  // for the starts
  const FrameSink* sink_ = nullptr;
};

}  // namespace batch
}  // namespace jertl::engine
