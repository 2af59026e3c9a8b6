// Scratch space for the union of many IdSets: a bitmap of the whole domain, which is used again for each union.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "store/tables/ids/id_set.hpp"

namespace jertl::store {

/// It lists the words that it touches until they are a fair share of all, so that the cost of a union follows the
/// sets in it and not the size of the domain.
class Accumulator {
 public:
  explicit Accumulator(std::size_t id_count);

  /// Returns whether `id` is new.
  bool add(Id id) {
    BitWord& word = words_[id / kWordBits];
    if ((word & bit_of(id)) != 0) return false;
    if (word == 0) touch(id / kWordBits);
    word |= bit_of(id);
    return true;
  }
  void add(const IdSet& set) {
    if (set.is_bitmap()) {
      add_bitmap(set);
    } else if (is_wide()) {
      for (const Id id : set.ids()) words_[id / kWordBits] |= bit_of(id);
    } else {
      for (const Id id : set.ids()) add(id);
    }
  }
  /// The same, and appends the ids that are new to `fresh`.
  void add(const IdSet& set, std::vector<Id>& fresh);
  void remove(Id id) { words_[id / kWordBits] &= ~bit_of(id); }

  /// Each leaves the accumulator empty.
  IdSet take() { return take_without({}); }
  IdSet take_without(const IdSet& known);
  void clear();

 private:
  bool is_wide() const { return touched_count_ == touched_.size(); }
  void touch(std::size_t index) {
    if (!is_wide()) touched_[touched_count_++] = static_cast<std::uint32_t>(index);
  }
  std::span<const BitWord> words_in_domain(const IdSet& bitmap) const;
  void add_bitmap(const IdSet& set);
  IdSet take_wide(const IdSet& known);
  IdSet take_touched(const IdSet& known);

  std::vector<BitWord> words_;
  std::vector<std::uint32_t> touched_;  // once it is full, any word may be in use
  std::size_t touched_count_ = 0;
  std::vector<Id> ids_;
};

/// The set of `new_ids[id]` for each id of `set`.
IdSet renumber(const IdSet& set, std::span<const Id> new_ids, Accumulator& scratch);

}  // namespace jertl::store
