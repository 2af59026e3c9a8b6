// A set of ids in sixteen bytes and at most one allocation: a sorted list while sparse, a bitmap once dense.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "store/tables/ids/bitmap.hpp"
#include "store/tables/ids/domain.hpp"

namespace jertl::store {

/// Ascending ids that lie elsewhere: a list, or else some words of a bitmap.
struct IdSpan {
  std::span<const Id> ids;
  std::span<const BitWord> words;
  std::size_t first_word = 0;

  /// Calls `visit(id)` until it returns false, and returns whether it reached the end.
  template <class Visit>
  bool all_of(Visit&& visit) const {
    std::size_t index = first_word;
    for (const BitWord word : words) {
      if (!each_bit(word, index++, visit)) return false;
    }
    for (const Id id : ids) {
      if (!visit(id)) return false;
    }
    return true;
  }
  template <class Visit>
  void for_each(Visit&& visit) const {
    all_of([&](Id id) {
      visit(id);
      return true;
    });
  }
  /// Those in the words of a bitmap from number `from` up to `to`.
  IdSpan within(std::size_t from, std::size_t to) const;
  /// As IdSet::sift(), for a bitmap.
  Id* sift(std::span<const Id> candidates, bool held, Id* out) const {
    for (const Id id : candidates) {
      const std::size_t index = id / kWordBits - first_word;
      const BitWord word = index < words.size() ? words[index] : 0;
      *out = id;
      out += (word >> id % kWordBits & 1) ^ (held ? 0 : 1);
    }
    return out;
  }
  /// One of `count` runs that make up the whole.
  IdSpan share(std::size_t index, std::size_t count) const;
};

class IdSet {
 public:
  IdSet() = default;
  /// `ids` ascend strictly.
  static IdSet from_sorted(std::span<const Id> ids);
  /// `words` are a bitmap's words from number `first_word` on.
  static IdSet from_bits(std::span<const BitWord> words, std::size_t first_word = 0);

  IdSet(const IdSet& other);
  IdSet(IdSet&& other) noexcept : storage_(other.storage_), size_(other.size_), extent_(other.extent_) {
    other.size_ = 0;
    other.extent_ = kInlineIds;
  }
  IdSet& operator=(const IdSet& other);
  IdSet& operator=(IdSet&& other) noexcept;
  ~IdSet() {
    if (extent_ != kInlineIds) release();
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool contains(Id id) const {
    if (is_bitmap()) return covers(id) && (words()[id / kWordBits - first_word()] & bit_of(id)) != 0;
    return size_ != 0 && *seek(ids().data(), size_, id) == id;
  }
  /// Each returns whether the set changed.
  bool insert(Id id);
  bool erase(Id id);
  /// insert(), for an id that none in the set is above.
  void append(Id id) {
    if (is_bitmap() || size_ == extent_) {
      insert(id);
    } else if (size_ == 0 || list()[size_ - 1] != id) {
      list()[size_++] = id;
    }
  }
  /// Adds the `count` ids of word number `index` of a bitmap, which are above all in the set.
  void append_word(std::size_t index, BitWord bits, std::size_t count);
  /// Costs the size of `other` when this is a bitmap or `other` lies past its end, and else the size of both.
  void insert_all(const IdSet& other);
  void insert_all(IdSet&& other) {
    if (other.size_ > size_) std::swap(*this, other);
    insert_all(other);
  }
  /// The ids of this set that `other` lacks.
  IdSet without(const IdSet& other) const;
  /// Writes to `out` those of the ascending `candidates` that the set holds, or unless `held` those that it lacks, and
  /// returns where they end. `out` may be where the candidates lie.
  Id* sift(std::span<const Id> candidates, bool held, Id* out) const;

  /// Calls `visit(id)` in ascending order until it returns false, and returns whether it reached the end.
  /// `visit` may move this set, as a vector that grows does, but not change it.
  template <class Visit>
  bool all_of(Visit&& visit) const {
    if (is_bitmap()) {
      std::size_t index = first_word();
      for (const BitWord word : words()) {
        if (!each_bit(word, index++, visit)) return false;
      }
      return true;
    }
    const Storage storage = storage_;
    for (const Id id : std::span(extent_ == kInlineIds ? storage.few.data() : storage.many, size_)) {
      if (!visit(id)) return false;
    }
    return true;
  }
  template <class Visit>
  void for_each(Visit&& visit) const {
    all_of([&](Id id) {
      visit(id);
      return true;
    });
  }

  IdSpan span() const { return is_bitmap() ? IdSpan{{}, words(), first_word()} : IdSpan{ids()}; }
  /// The least. Not for an empty set.
  Id first() const {
    Id least = 0;
    all_of([&](Id id) {
      least = id;
      return false;
    });
    return least;
  }
  /// The numbers of a first word and of one past a last word, between which all ids lie. Not for an empty list.
  std::size_t lowest_word() const { return is_bitmap() ? first_word() : ids().front() / kWordBits; }
  std::size_t end_word() const { return is_bitmap() ? first_word() + words().size() : ids().back() / kWordBits + 1; }

  bool is_bitmap() const { return (extent_ & kBitmapFlag) != 0; }
  /// Of a list.
  std::span<const Id> ids() const { return {extent_ == kInlineIds ? storage_.few.data() : storage_.many, size_}; }
  /// Of a bitmap, which starts at word number first_word(), and may end in empty words past the domain's last.
  std::span<const BitWord> words() const { return {storage_.bits + 1, extent_ & ~kBitmapFlag}; }
  std::size_t first_word() const { return storage_.bits[0]; }

  /// What it has allocated.
  std::size_t bytes() const;

 private:
  static constexpr std::uint32_t kInlineIds = 2;
  static constexpr std::uint32_t kBitmapFlag = 1U << 31;

  union Storage {
    std::array<Id, kInlineIds> few;
    Id* many;
    BitWord* bits;  // the number of the first word, then the words
  };

  /// The last of `count` ascending ids that is not above `id`, or else the first.
  static const Id* seek(const Id* ids, std::size_t count, Id id) {
    for (; count > 1; count -= count / 2) ids += ids[count / 2] <= id ? count / 2 : 0;
    return ids;
  }
  static bool is_dense(std::size_t size, std::size_t word_count);
  static IdSet list_with_room(std::size_t capacity);
  static IdSet blank_bitmap(std::size_t from_word, std::size_t to_word);
  Id* list() { return extent_ == kInlineIds ? storage_.few.data() : storage_.many; }
  BitWord& word_of(Id id) { return storage_.bits[1 + id / kWordBits - first_word()]; }
  bool covers(Id id) const { return id / kWordBits - first_word() < words().size(); }
  void make_room(std::size_t extra, std::size_t from_word, std::size_t to_word);
  void become_list(std::size_t capacity);
  void become_bitmap(std::size_t from_word, std::size_t to_word);
  IdSet bits_without(const IdSet& other) const;
  void merge_bits(const IdSet& other);
  void merge_list(const IdSet& other);
  void release();

  Storage storage_{};
  std::uint32_t size_ = 0;
  std::uint32_t extent_ = kInlineIds;  // a list's capacity, or kBitmapFlag and a bitmap's number of words
};

}  // namespace jertl::store
