#include "engine/join/aggregate/look_ahead.hpp"

#include <numeric>

#include "engine/eval/muting.hpp"

namespace jertl::engine {

bool LookAhead::suits(const Body& body, const CollectRequest& request) {
  return all_among(request.collection.needs, body.bound_at_end) &&
         std::ranges::all_of(request.collection.scope, &Goal::tame) && is_tame(request.element, body.module);
}

std::optional<std::span<Value>> LookAhead::elements() {
  // The matches that wait are the last of their batch.
  std::size_t number = ends_.size() - body_.in_batch.size();
  if (!has_answer(number, body_.in_batch.front())) {
    if (searches_to_wait_ > 0 || body_.in_batch.size() < 2 || !gather()) return std::nullopt;
    number = 0;
  }
  const std::size_t start = number == 0 ? 0 : ends_[number - 1];
  return std::span(elements_).subspan(start, ends_[number] - start);
}

void LookAhead::note_search(std::uint64_t work) {
  searches_to_wait_ -= std::min<std::size_t>(searches_to_wait_, 1);
  if (work > kMostWorkForAMatch) searches_to_wait_ = std::max(searches_to_wait_, kTrialSearches);
}

bool LookAhead::has_answer(std::size_t number, Frame frame) const {
  if (number >= ends_.size() || moment_ != context_.moment) return false;
  const Value* asked = questions_.data() + number * needs_.size();
  return std::ranges::all_of(needs_, [&](Slot slot) { return frame[lang::index_of(slot)] == *asked++; });
}

bool LookAhead::gather() {
  constexpr std::size_t kBatchesToWait = 8;
  const std::span<const Frame> waiting = body_.in_batch;
  moment_ = context_.moment;
  questions_.clear();
  for (Frame frame : waiting) {
    for (const Slot slot : needs_) questions_.push_back(frame[lang::index_of(slot)]);
  }
  ends_.clear();
  elements_.clear();

  const Muting muting(context_.runtime, true);
  const std::size_t errors = context_.runtime.tolerated();
  const std::uint64_t work = context_.budget.work();
  std::array<std::size_t, batch::kMostMatches> counts{};
  const auto take = [&](Frame frame) {
    ++counts[pipeline_.origin_of(frame)];
    return !elements_.emplace_back(element_(frame)).is_none();
  };
  const bool finished = pipeline_.run(waiting, take, work + kMostWorkForAMatch * waiting.size());
  context_.work_ahead += context_.budget.work() - work;
  if (!finished || context_.runtime.tolerated() != errors) {
    searches_to_wait_ = kBatchesToWait * waiting.size();
    return false;
  }
  ends_.resize(waiting.size());
  std::inclusive_scan(counts.begin(), counts.begin() + std::ssize(waiting), ends_.begin());
  return true;
}

}  // namespace jertl::engine
