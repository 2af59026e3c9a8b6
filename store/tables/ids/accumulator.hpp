// Scratch space for the union of many sets of ids: a bitmap of the whole domain, which is used again for each union.
#pragma once

#include <vector>

#include "store/tables/ids/id_set.hpp"

namespace jertl::store {

/// It lists the words that it touches until they are a fair share of all, so that the cost of a union follows the
/// sets in it and not the size of the domain.
class Accumulator {
 public:
  explicit Accumulator(std::size_t id_count = 0) { reserve(id_count); }

  /// Every id that is added must be below the greatest count given.
  void reserve(std::size_t id_count) {
    if (words_for(id_count) > words_.size()) grow(id_count);
  }

  void add(Id id) {
    BitWord& word = words_[id / kWordBits];
    if (word == 0) touch(id / kWordBits);
    word |= bit_of(id);
  }
  void add(const IdSpan& set) {
    if (!set.words.empty()) {
      is_wide() && set.first_word + set.words.size() <= words_.size() ? set_bits(&words_[set.first_word], set.words)
                                                                      : add_bitmap(set);
    } else if (is_wide()) {
      for (const Id id : set.ids) words_[id / kWordBits] |= bit_of(id);
    } else {
      for (const Id id : set.ids) add(id);
    }
  }
  bool contains(Id id) const { return (words_[id / kWordBits] & bit_of(id)) != 0; }
  /// Only just before the union is taken.
  void remove(Id id) { words_[id / kWordBits] &= ~bit_of(id); }

  /// Each leaves the accumulator empty.
  IdSet take() { return take_without({}); }
  IdSet take_without(const IdSet& known);

 private:
  bool is_wide() const { return touched_count_ == touched_.size(); }
  void touch(std::size_t index) {
    if (!is_wide()) touched_[touched_count_++] = static_cast<std::uint32_t>(index);
  }
  void grow(std::size_t id_count);
  void add_bitmap(const IdSpan& set);
  IdSet take_wide(const IdSet& known);
  IdSet take_touched(const IdSet& known);

  std::vector<BitWord> words_;
  std::vector<std::uint32_t> touched_;  // once it is full, any word may be in use
  std::size_t touched_count_ = 0;
  std::vector<Id> ids_;
};

}  // namespace jertl::store
