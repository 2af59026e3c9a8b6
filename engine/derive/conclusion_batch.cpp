#include "engine/derive/conclusion_batch.hpp"

namespace jertl::engine {

void ConclusionBatch::add_match() {
  constexpr std::size_t kFewMatches = 64;
  if (matches_ == kFewMatches) production_.split_heads(context_);
  const bool is_worth_it = ++matches_ > kFewMatches;
  for (const Head& head : production_.heads) {
    if (is_worth_it && !head.parts.empty()) {
      if (add_parts(head) && waiting_ == kSize) flush();
    } else if (const Value value = production_.conclude(context_, head, quietly_); !value.is_none()) {
      take_(head, value);
    }
  }
}

bool ConclusionBatch::add_parts(const Head& head) {
  const std::size_t start = words_.size();
  words_.resize(start + head.parts.size());
  const std::span words = std::span(words_).subspan(start);
  for (const auto& [place, part] : head.parts) {
    words[place] = part(production_.tracker.body().frame.data());
    if (!words[place].is_none()) continue;
    if (!quietly_) context_.runtime.raise();
    words_.resize(start);
    return false;
  }
  heads_[waiting_] = &head;
  lookups_[waiting_++] = {head.tag, Pool::hash_words(words)};
  return true;
}

void ConclusionBatch::flush() {
  const std::size_t count = std::exchange(waiting_, 0);
  if (count == 0) return;
  context_.pool.prefetch(std::span(lookups_).first(count));
  std::array<Value, kSize> values;
  for (std::size_t at = 0, start = 0; at < count; start += heads_[at++]->parts.size()) {
    const std::span words = std::span(words_).subspan(start, heads_[at]->parts.size());
    values[at] = context_.pool.compound(lookups_[at].tag, words, lookups_[at].hash);
    heads_[at]->relation->kind.rows.prefetch(values[at]);
  }
  words_.clear();
  for (std::size_t at = 0; at < count; ++at) heads_[at]->relation->kind.rows.prefetch_row(values[at]);
  for (std::size_t at = 0; at < count; ++at) take_(*heads_[at], values[at]);
}

}  // namespace jertl::engine
