#include "store/tables/ids/accumulator.hpp"

#include <algorithm>
#include <utility>

namespace jertl::store {

void Accumulator::grow(std::size_t id_count) {
  constexpr std::size_t kWordsForEachTouched = 16;  // sorting one touched word costs as much as scanning this many
  const bool was_wide = is_wide() && !words_.empty();
  words_.resize(std::max(words_for(id_count), words_.size() + words_.size() / 4));
  touched_.resize(words_.size() / kWordsForEachTouched);
  if (was_wide) touched_count_ = touched_.size();
}

void Accumulator::add_bitmap(const IdSpan& set) {
  const IdSpan inside = set.first_word + set.words.size() <= words_.size() ? set : set.within(0, words_.size());
  if (inside.words.size() >= touched_.size()) touched_count_ = touched_.size();
  BitWord* const target = words_.data() + inside.first_word;
  for (std::size_t index = 0; index < inside.words.size() && !is_wide(); ++index) {
    if (inside.words[index] != 0 && target[index] == 0) touch(inside.first_word + index);
  }
  set_bits(target, inside.words);
}

IdSet Accumulator::take_without(const IdSet& known) {
  IdSet set = is_wide() ? take_wide(known) : take_touched(known);
  touched_count_ = 0;
  return set;
}

IdSet Accumulator::take_wide(const IdSet& known) {
  if (known.is_bitmap()) {
    const IdSpan inside = known.span().within(0, words_.size());
    clear_bits(words_.data() + inside.first_word, inside.words);
  } else {
    for (const Id id : known.ids()) remove(id);
  }
  IdSet set = IdSet::from_bits(words_);
  if (!set.empty()) std::ranges::fill(words_, 0);
  return set;
}

IdSet Accumulator::take_touched(const IdSet& known) {
  const std::span<std::uint32_t> touched(touched_.data(), touched_count_);
  std::ranges::sort(touched);
  ids_.clear();
  for (const std::uint32_t index : touched) {
    each_bit(std::exchange(words_[index], 0), index, [&](Id id) {
      ids_.push_back(id);
      return true;
    });
  }
  return IdSet::from_sorted({ids_.data(), known.sift(ids_, false, ids_.data())});
}

}  // namespace jertl::store
