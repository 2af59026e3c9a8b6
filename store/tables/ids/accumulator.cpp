#include "store/tables/ids/accumulator.hpp"

#include <utility>

namespace jertl::store {
namespace {

/// Sorting one touched word costs about as much as scanning this many.
constexpr std::size_t kWordsForEachTouched = 16;

}  // namespace

Accumulator::Accumulator(std::size_t id_count)
    : words_(words_for(id_count)), touched_(words_.size() / kWordsForEachTouched) {}

std::span<const BitWord> Accumulator::words_in_domain(const IdSet& bitmap) const {
  return bitmap.words().first(std::min(bitmap.words().size(), words_.size() - bitmap.first_word()));
}

void Accumulator::add_bitmap(const IdSet& set) {
  const std::span<const BitWord> words = words_in_domain(set);
  if (words.size() >= touched_.size()) touched_count_ = touched_.size();
  for (std::size_t index = 0; index < words.size() && !is_wide(); ++index) {
    if (words[index] != 0 && words_[set.first_word() + index] == 0) touch(set.first_word() + index);
  }
  set_bits(&words_[set.first_word()], words);
}

void Accumulator::add(const IdSet& set, std::vector<Id>& fresh) {
  if (!set.is_bitmap()) {
    for (const Id id : set.ids()) {
      if (add(id)) fresh.push_back(id);
    }
    return;
  }
  std::size_t index = set.first_word();
  for (const BitWord word : words_in_domain(set)) {
    each_bit(word & ~words_[index], index, [&](Id id) {
      fresh.push_back(id);
      return add(id);
    });
    ++index;
  }
}

IdSet Accumulator::take_without(const IdSet& known) {
  IdSet set = is_wide() ? take_wide(known) : take_touched(known);
  clear();
  return set;
}

IdSet Accumulator::take_wide(const IdSet& known) {
  if (known.is_bitmap()) {
    clear_bits(&words_[known.first_word()], words_in_domain(known));
  } else {
    for (const Id id : known.ids()) remove(id);
  }
  return IdSet::from_bits(words_);
}

IdSet Accumulator::take_touched(const IdSet& known) {
  const std::span<std::uint32_t> touched(touched_.data(), touched_count_);
  std::ranges::sort(touched);
  ids_.clear();
  for (const std::uint32_t index : touched) {
    each_bit(std::exchange(words_[index], 0), index, [&](Id id) {
      if (known.empty() || !known.contains(id)) ids_.push_back(id);
      return true;
    });
  }
  return IdSet::from_sorted(ids_);
}

void Accumulator::clear() {
  if (is_wide()) {
    std::ranges::fill(words_, 0);
  } else {
    for (std::size_t index = 0; index < touched_count_; ++index) words_[touched_[index]] = 0;
  }
  touched_count_ = 0;
}

IdSet renumber(const IdSet& set, std::span<const Id> new_ids, Accumulator& scratch) {
  if (set.empty()) return {};
  set.for_each([&](Id id) { scratch.add(new_ids[id]); });
  return scratch.take();
}

}  // namespace jertl::store
