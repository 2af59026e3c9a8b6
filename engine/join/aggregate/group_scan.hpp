// Runs the conditions of a `collect` for all of its groups at once, by leaving unbound what it reads from around it.
#pragma once

#include "engine/join/aggregate/collector.hpp"
#include "engine/join/plan/planner.hpp"

namespace jertl::engine {

class GroupScan {
 public:
  /// Hears of each element, with the values of Collection::needs that it belongs to. Returns false to stop.
  using Visit = store::FunctionRef<bool(std::span<const Value> group, Value element)>;

  /// The goal that the scan starts from. Null unless the first goal reads one kind and binds all that is needed.
  static Goal* first_goal(Collection& collection);

  GroupScan(Context& context, Body& body, const CollectRequest& request);

  /// False if `visit` stopped it, or if it met an error, which it keeps quiet about. Leaves the frame as it was.
  bool run(Visit visit);

 private:
  Context& context_;
  Body& body_;
  Collection& collection_;
  Plan plan_;
  std::optional<Evaluator> element_;
  std::vector<Value> group_, saved_frame_;
};

}  // namespace jertl::engine
