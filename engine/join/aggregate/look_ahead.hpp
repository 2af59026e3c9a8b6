// Runs a `collect` for all the matches that wait in a batch, when the first of them asks for it.
//
// The others may never ask, so it keeps quiet, and serves only a `collect` that can do no harm and has been cheap.
#pragma once

#include "engine/join/aggregate/collector.hpp"
#include "engine/join/batch/pipeline.hpp"

namespace jertl::engine {

/// Good for one epoch of the memory. `plan` and `element` must outlive it.
class LookAhead {
 public:
  /// Whether the request is harmless, and reads nothing from around it but the body's own variables.
  static bool suits(const Body& body, const CollectRequest& request);

  LookAhead(Context& context, Body& body, const Collection& collection, Plan& plan, const Evaluator& element)
      : context_(context), body_(body), needs_(collection.needs), pipeline_(context, body, plan), element_(element) {}

  /// The elements for the first of Body::in_batch. Nothing if they must be searched for.
  std::optional<std::span<Value>> elements();
  /// Hears of the work that such a search took.
  void note_search(std::uint64_t work);

 private:
  static constexpr std::uint64_t kMostWorkForAMatch = 64;
  static constexpr std::size_t kTrialSearches = 4;

  bool has_answer(std::size_t number, Frame frame) const;
  bool gather();

  Context& context_;
  Body& body_;
  const std::vector<Slot>& needs_;
  batch::Pipeline pipeline_;
  const Evaluator& element_;
  std::size_t searches_to_wait_ = kTrialSearches;

  // For each match of the last batch: the values of `needs_`, and where its elements end.
  Moment moment_ = Moment::now;
  std::vector<Value> questions_;
  std::vector<std::size_t> ends_;
  std::vector<Value> elements_;
};

}  // namespace jertl::engine
