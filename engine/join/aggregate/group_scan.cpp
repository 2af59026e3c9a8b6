#include "engine/join/aggregate/group_scan.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/batch/pipeline.hpp"

namespace jertl::engine {

Goal* GroupScan::first_goal(Collection& collection) {
  if (collection.scope.empty()) return nullptr;
  Goal& first = collection.scope.front();
  if (first.relation == nullptr || first.relation->kind.outside != nullptr) return nullptr;
  const auto is_bound_by_it = [&](Slot slot) { return std::ranges::count(first.binds, slot) > 0; };
  return std::ranges::all_of(collection.needs, is_bound_by_it) ? &first : nullptr;
}

GroupScan::GroupScan(Context& context, Body& body, const CollectRequest& request)
    : context_(context), body_(body), collection_(request.collection) {
  std::vector<Goal*> goals;
  std::vector<Slot> bound;
  for (Goal& goal : collection_.scope) {
    goals.push_back(&goal);
    bound.insert(bound.end(), goal.binds.begin(), goal.binds.end());
  }
  plan_ = make_plan(context, body, goals, {});
  element_.emplace(request.element, bound_from(bound, body.frame.size()), site_of(context, body));
}

bool GroupScan::run(Visit visit) {
  const Muting muting(context_.runtime, true);
  const std::size_t errors = context_.runtime.tolerated();
  saved_frame_ = body_.frame;
  const bool finished = run_in_batches(context_, body_, plan_, [&](Frame frame) {
    group_.clear();
    for (const Slot slot : collection_.needs) group_.push_back(frame[lang::index_of(slot)]);
    const Value element = (*element_)(frame);
    return !element.is_none() && visit(group_, element);
  });
  collection_.scope.front().current.kind = nullptr;
  std::ranges::copy(saved_frame_, body_.frame.begin());
  return finished && context_.runtime.tolerated() == errors;
}

}  // namespace jertl::engine
