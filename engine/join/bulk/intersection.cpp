// The smallest set gives the candidates and the others sift them, so the cost follows the smallest. That is what keeps
// a cyclic join, or one on a skewed key, within its worst-case bound.
#include "engine/join/bulk/intersection.hpp"

#include <algorithm>
#include <utility>

namespace jertl::engine::bulk {

using store::IdSet;
using store::IdSpan;
using store::kWordBits;

void Intersection::Marks::mark(const IdSet* set) {
  if (marked != nullptr) {
    for (const store::Id id : marked->ids()) words[id / kWordBits] = 0;
  }
  marked = nullptr;
  if (set == nullptr) return;
  if (words.size() < set->end_word()) words.resize(set->end_word());
  for (const store::Id id : set->ids()) words[id / kWordBits] |= store::bit_of(id);
  marked = set;
}

void Intersection::forget() {
  for (Marks& marks : marks_) {
    marks.mark(nullptr);
    marks.last = nullptr;
  }
}

store::Id* Intersection::sift(std::span<const store::Id> candidates, const Operand& operand, Marks& marks) {
  constexpr std::size_t kFewIds = 4;
  constexpr std::size_t kIdsWorthASearch = 64;
  const IdSet& set = *operand.set;
  const bool is_held_still = std::exchange(marks.last, &set) == &set;
  if (marks.marked != &set) {
    const bool pays = is_held_still && set.size() > kFewIds && set.size() < kIdsWorthASearch * candidates.size();
    if (!pays || set.is_bitmap()) return set.sift(candidates, !operand.negated, ids_.data());
    marks.mark(&set);
  }
  return IdSpan{{}, marks.words}.sift(candidates, !operand.negated, ids_.data());
}

IdSpan Intersection::of(std::span<const Operand> operands) {
  const Operand* smallest = nullptr;
  bool are_bitmaps = true;
  std::size_t sets = 0;
  for (const Operand& operand : operands) {
    sets += operand.set != nullptr ? 1 : 0;
    if (operand.negated) continue;
    are_bitmaps = are_bitmaps && operand.set->is_bitmap();
    if (smallest == nullptr || operand.set->size() < smallest->set->size()) smallest = &operand;
  }
  if (sets == 1) return smallest->set->span();
  if (are_bitmaps) return of_bitmaps(operands);

  marks_.resize(operands.size());
  if (ids_.size() < smallest->set->size()) ids_.resize(2 * smallest->set->size());
  std::span<const store::Id> candidates;
  if (smallest->set->is_bitmap()) {
    store::Id* end = ids_.data();
    smallest->set->for_each([&](store::Id id) { *end++ = id; });
    candidates = {ids_.data(), end};
  } else {
    candidates = smallest->set->ids();
  }
  for (std::size_t at = 0; at < operands.size() && !candidates.empty(); ++at) {
    if (&operands[at] == smallest || operands[at].set == nullptr) continue;
    candidates = {ids_.data(), sift(candidates, operands[at], marks_[at])};
  }
  return {candidates};
}

IdSpan Intersection::of_bitmaps(std::span<const Operand> operands) {
  std::size_t from = 0;
  std::size_t to = ~std::size_t{0};
  for (const Operand& operand : operands) {
    if (operand.negated) continue;
    from = std::max(from, operand.set->lowest_word());
    to = std::min(to, operand.set->end_word());
  }
  if (from >= to) return {};
  words_.assign(to - from, ~store::BitWord{0});
  for (const Operand& operand : operands) {
    if (operand.set == nullptr) continue;
    const IdSpan part = operand.set->span().within(from, to);
    if (!part.words.empty()) {
      (operand.negated ? store::clear_bits : store::keep_bits)(&words_[part.first_word - from], part.words);
    }
    for (const store::Id id : part.ids) words_[id / kWordBits - from] &= ~store::bit_of(id);
  }
  return {{}, words_, from};
}

}  // namespace jertl::engine::bulk
