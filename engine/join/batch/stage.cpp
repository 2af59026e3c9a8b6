#include "engine/join/batch/stage.hpp"

#include <utility>

namespace jertl::engine::batch {

void Spreader::make_room() {
  stride_ = stride_for(course().width);
  room_.resize(kMostMatches * stride_);
}

bool Spreader::flush() {
  store::Budget& budget = course().context.budget;
  budget.tick(count_);
  if (budget.work() > course().last_work) return false;
  const std::span<const Frame> in_hand = course().body.in_batch;
  const bool goes_on = pass_on(std::span(frames_).first(std::exchange(count_, 0)));
  course().body.in_batch = in_hand;
  return goes_on;
}

}  // namespace jertl::engine::batch
