#include "engine/join/aggregate/groups.hpp"

#include <algorithm>
#include <numeric>

namespace jertl::engine {

std::unique_ptr<Groups> Groups::gather(Context& context, Body& body, const CollectRequest& request) {
  constexpr std::size_t kFewFacts = 1024;
  constexpr std::size_t kMostWorkForAFact = 32;
  const Goal* first = GroupScan::first_goal(request.collection);
  if (first == nullptr || request.collection.needs.empty()) return nullptr;
  const std::size_t facts = first->relation->size();
  if (facts < kFewFacts || !first->relation->kind.rows.complete()) return nullptr;

  auto made = std::make_unique<Groups>();
  const std::uint64_t last_work = context.budget.work() + kMostWorkForAFact * facts;
  struct Found {
    std::uint32_t group;
    Value element;
  };
  store::BigVector<Found> found;
  found.reserve(facts);
  const bool sound = GroupScan(context, body, request).run([&](std::span<const Value> group, Value element) {
    found.push_back({made->groups_.insert(group).first, element});
    return context.budget.work() <= last_work;
  });
  if (!sound) return nullptr;

  std::vector<std::size_t>& ends = made->ends_;
  ends.resize(made->groups_.size());
  for (const auto& [group, element] : found) ++ends[group];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  made->elements_.resize(found.size());
  for (const auto& [group, element] : found) made->elements_[ends[group]++] = element;
  return made;
}

std::span<Value> Groups::elements(std::span<const Value> group) {
  const std::uint32_t number = groups_.find(group);
  if (number == store::TupleSet::kAbsent) return {};
  const std::size_t start = number == 0 ? 0 : ends_[number - 1];
  return std::span(elements_).subspan(start, ends_[number] - start);
}

}  // namespace jertl::engine
