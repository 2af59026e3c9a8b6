#include "engine/derive/conclusion_batch.hpp"

namespace jertl::engine {

void ConclusionBatch::add_match(Frame frame) {
  constexpr std::size_t kFewMatches = 4;
  if (matches_ == kFewMatches) production_.split_heads(context_);
  const bool is_worth_it = ++matches_ > kFewMatches;
  for (const Head& head : production_.heads) {
    if (is_worth_it && !head.parts.empty()) {
      if (add_parts(head, frame) && waiting_ == kSize) flush();
    } else if (const Value value = head.conclude(context_, frame, quietly_); !value.is_none()) {
      take_(head, value);
    }
  }
}

bool ConclusionBatch::add_parts(const Head& head, Frame frame) {
  Value* const words = words_.extend(head.parts.size());
  for (const auto& [place, part] : head.parts) {
    words[place] = part(frame);
    if (!words[place].is_none()) continue;
    if (!quietly_) context_.runtime.raise();
    words_.pop(head.parts.size());
    return false;
  }
  heads_[waiting_++] = &head;
  return true;
}

void ConclusionBatch::flush() {
  const std::size_t count = std::exchange(waiting_, 0);
  if (count == 0) return;
  std::array<Pool::Request, kSize> requests;
  std::array<Value, kSize> values;
  for (std::size_t at = 0, start = 0; at < count; start += heads_[at++]->parts.size())
    requests[at] = {heads_[at]->tag, std::span(words_).subspan(start, heads_[at]->parts.size()), &values[at]};
  context_.pool.make_all(std::span(requests).first(count));
  words_.clear();
  for (std::size_t at = 0; at < count; ++at) heads_[at]->relation->kind.rows.prefetch(values[at]);
  for (std::size_t at = 0; at < count; ++at) heads_[at]->relation->kind.rows.prefetch_row(values[at]);
  for (std::size_t at = 0; at < count; ++at) take_(*heads_[at], values[at]);
}

}  // namespace jertl::engine
