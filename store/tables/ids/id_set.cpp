#include "store/tables/ids/id_set.hpp"

#include <ranges>
#include <utility>
#include <vector>

namespace jertl::store {

IdSpan IdSpan::within(std::size_t from, std::size_t to) const {
  if (words.empty()) {
    const auto word_of = [](Id id) -> std::size_t { return id / kWordBits; };
    return {{std::ranges::lower_bound(ids, from, {}, word_of), std::ranges::lower_bound(ids, to, {}, word_of)}};
  }
  from = std::max(from, first_word);
  to = std::min(to, first_word + words.size());
  return from < to ? IdSpan{{}, words.subspan(from - first_word, to - from), from} : IdSpan{};
}

IdSpan IdSpan::share(std::size_t index, std::size_t count) const {
  const std::size_t length = ids.size() + words.size();
  const std::size_t from = length * index / count;
  const std::size_t size = length * (index + 1) / count - from;
  return words.empty() ? IdSpan{ids.subspan(from, size)} : IdSpan{{}, words.subspan(from, size), first_word + from};
}

// A bitmap then takes at most twice the memory of a list, and is several times as fast to merge.
bool IdSet::is_dense(std::size_t size, std::size_t word_count) {
  constexpr std::size_t kFewestBits = 16;
  return size >= kFewestBits && size >= word_count;
}

IdSet IdSet::list_with_room(std::size_t capacity) {
  IdSet set;
  if (capacity > kInlineIds) {
    set.storage_.many = new Id[capacity];
    set.extent_ = static_cast<std::uint32_t>(capacity);
  }
  return set;
}

IdSet IdSet::blank_bitmap(std::size_t from_word, std::size_t to_word) {
  IdSet set;
  set.storage_.bits = new BitWord[1 + to_word - from_word]();
  set.storage_.bits[0] = from_word;
  set.extent_ = kBitmapFlag | static_cast<std::uint32_t>(to_word - from_word);
  return set;
}

IdSet IdSet::from_sorted(std::span<const Id> ids) {
  if (ids.empty()) return {};
  const std::size_t from_word = ids.front() / kWordBits;
  const std::size_t to_word = ids.back() / kWordBits + 1;
  IdSet set = is_dense(ids.size(), to_word - from_word) ? blank_bitmap(from_word, to_word) : list_with_room(ids.size());
  if (set.is_bitmap()) {
    for (const Id id : ids) set.word_of(id) |= bit_of(id);
  } else {
    std::ranges::copy(ids, set.list());
  }
  set.size_ = static_cast<std::uint32_t>(ids.size());
  return set;
}

IdSet IdSet::from_bits(std::span<const BitWord> words, std::size_t first_word) {
  const std::size_t size = count_bits(words);
  if (size == 0) return {};
  while (words.back() == 0) words = words.first(words.size() - 1);
  for (; words.front() == 0; ++first_word) words = words.subspan(1);

  IdSet set = is_dense(size, words.size()) ? blank_bitmap(first_word, first_word + words.size()) : list_with_room(size);
  if (set.is_bitmap()) {
    std::ranges::copy(words, set.storage_.bits + 1);
  } else {
    Id* out = set.list();
    for (const BitWord word : words) out = write_bits(word, first_word++, out);
  }
  set.size_ = static_cast<std::uint32_t>(size);
  return set;
}

IdSet::IdSet(const IdSet& other)
    : IdSet(other.is_bitmap() ? from_bits(other.words(), other.first_word()) : from_sorted(other.ids())) {}

IdSet& IdSet::operator=(const IdSet& other) {
  if (this != &other) *this = IdSet(other);
  return *this;
}

IdSet& IdSet::operator=(IdSet&& other) noexcept {
  IdSet taken(std::move(other));
  std::swap(storage_, taken.storage_);
  std::swap(size_, taken.size_);
  std::swap(extent_, taken.extent_);
  return *this;
}

void IdSet::release() {
  if (is_bitmap()) {
    delete[] storage_.bits;
  } else {
    delete[] storage_.many;
  }
}

std::size_t IdSet::bytes() const {
  if (is_bitmap()) return (1 + words().size()) * sizeof(BitWord);
  return extent_ == kInlineIds ? 0 : extent_ * sizeof(Id);
}

bool IdSet::insert(Id id) {
  if (contains(id)) return false;
  make_room(1, id / kWordBits, id / kWordBits + 1);
  if (is_bitmap()) {
    word_of(id) |= bit_of(id);
  } else {
    Id* const end = list() + size_;
    Id* const place = std::lower_bound(list(), end, id);
    std::copy_backward(place, end, end + 1);
    *place = id;
  }
  ++size_;
  return true;
}

void IdSet::append_word(std::size_t index, BitWord bits, std::size_t count) {
  make_room(count, index, index + 1);
  if (is_bitmap()) {
    storage_.bits[1 + index - first_word()] |= bits;
  } else {
    write_bits(bits, index, list() + size_);
  }
  size_ += static_cast<std::uint32_t>(count);
}

bool IdSet::erase(Id id) {
  constexpr std::size_t kMostBytesForEachId = 32;
  if (!contains(id)) return false;
  if (is_bitmap()) {
    word_of(id) &= ~bit_of(id);
  } else {
    Id* const place = std::lower_bound(list(), list() + size_, id);
    std::copy(place + 1, list() + size_, place);
  }
  --size_;
  if (bytes() > size_ * kMostBytesForEachId) *this = IdSet(*this);
  return true;
}

void IdSet::insert_all(const IdSet& other) {
  if (other.empty()) return;
  if (empty()) {
    *this = other;
    return;
  }
  make_room(other.size_, other.lowest_word(), other.end_word());
  if (is_bitmap()) {
    merge_bits(other);
  } else if (other.is_bitmap()) {
    IdSet listed = other;
    listed.become_list(listed.size_);
    merge_list(listed);
  } else {
    merge_list(other);
  }
}

void IdSet::merge_bits(const IdSet& other) {
  if (other.is_bitmap()) {
    const std::span<BitWord> shared(storage_.bits + 1 + (other.first_word() - first_word()), other.words().size());
    size_ -= static_cast<std::uint32_t>(count_bits(shared));
    set_bits(shared.data(), other.words());
    size_ += static_cast<std::uint32_t>(count_bits(shared));
    return;
  }
  for (const Id id : other.ids()) {
    size_ += (word_of(id) & bit_of(id)) == 0 ? 1 : 0;
    word_of(id) |= bit_of(id);
  }
}

// Merges in place, from the back. Ids that both lists hold leave a gap, which is closed at the end.
void IdSet::merge_list(const IdSet& other) {
  constexpr std::size_t kIdsWorthASearch = 64;
  Id* const begin = list();
  Id* const end = begin + size_ + other.size_;
  Id* unread = begin + size_;
  Id* written = end;
  const bool is_sparse = size_ > kIdsWorthASearch * other.size_;
  for (const Id id : other.ids() | std::views::reverse) {
    if (is_sparse) {
      Id* const greater = std::upper_bound(begin, unread, id);
      written = std::copy_backward(greater, unread, written);
      unread = greater;
    }
    while (unread != begin && unread[-1] > id) *--written = *--unread;
    if (unread == begin || unread[-1] != id) *--written = id;
  }
  size_ = static_cast<std::uint32_t>((unread == written ? end : std::copy(written, end, unread)) - begin);
}

IdSet IdSet::without(const IdSet& other) const {
  if (other.empty()) return *this;
  if (is_bitmap()) return bits_without(other);
  IdSet rest = list_with_room(size_);
  rest.size_ = static_cast<std::uint32_t>(other.sift(ids(), false, rest.list()) - rest.list());
  return 2 * rest.size_ < size_ ? IdSet(rest) : std::move(rest);
}

// No branch here hangs on whether an id is found, since that cannot be foreseen.
Id* IdSet::sift(std::span<const Id> candidates, bool held, Id* out) const {
  constexpr std::size_t kStepsWorthASearch = 4;
  const auto keep_if = [&](auto is_found) {
    for (const Id id : candidates) {
      *out = id;
      out += is_found(id) == held ? 1 : 0;
    }
    return out;
  };
  if (empty()) return keep_if([](Id) { return false; });
  if (is_bitmap()) return span().sift(candidates, held, out);
  const Id* next = ids().data();
  if (size_ > kStepsWorthASearch * candidates.size())
    return keep_if([&](Id id) { return *seek(next, size_, id) == id; });
  const Id* const last = next + size_ - 1;
  return keep_if([&](Id id) {
    while (next != last && *next < id) ++next;
    return *next == id;
  });
}

IdSet IdSet::bits_without(const IdSet& other) const {
  std::vector<BitWord> rest(words().begin(), words().end());
  if (other.is_bitmap()) {
    const std::size_t from = std::max(first_word(), other.first_word());
    const std::size_t to = std::min(end_word(), other.end_word());
    if (from < to) clear_bits(&rest[from - first_word()], other.words().subspan(from - other.first_word(), to - from));
  } else {
    for (const Id id : other.ids()) {
      if (covers(id)) rest[id / kWordBits - first_word()] &= ~bit_of(id);
    }
  }
  return from_bits(rest, first_word());
}

// Makes room for `extra` ids within these words. Both forms grow by a share of their size, and a bitmap stays one
// until it is half as dense as a new one must be, so a run of insertions copies each id a few times at most.
void IdSet::make_room(std::size_t extra, std::size_t from_word, std::size_t to_word) {
  const std::size_t size = size_ + extra;
  if (!is_bitmap() && size <= extent_) return;
  const std::size_t from = empty() ? from_word : std::min(from_word, lowest_word());
  const std::size_t to = empty() ? to_word : std::max(to_word, end_word());
  if (is_bitmap() && to - from == words().size()) return;

  if (is_bitmap() && is_dense(2 * size, to - from)) {
    const std::size_t spare = words().size() / 4;
    become_bitmap(from < first_word() ? from - std::min(from, spare) : from, to > end_word() ? to + spare : to);
  } else if (is_dense(size, to - from)) {
    become_bitmap(from, to);
  } else {
    become_list(size + size / 2 + 1);
  }
}

void IdSet::become_list(std::size_t capacity) {
  IdSet listed = list_with_room(capacity);
  Id* out = listed.list();
  for_each([&](Id id) { *out++ = id; });
  listed.size_ = size_;
  *this = std::move(listed);
}

void IdSet::become_bitmap(std::size_t from_word, std::size_t to_word) {
  IdSet bitmap = blank_bitmap(from_word, to_word);
  bitmap.merge_bits(*this);
  *this = std::move(bitmap);
}

}  // namespace jertl::store
