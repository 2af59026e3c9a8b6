#include "engine/eval/discrimination/stabbing.hpp"

#include <bit>
#include <numeric>
#include <span>

namespace jertl::engine {

/// A bitmap that knows which of its words are in use.
class Stabbing::Sweep {
 public:
  explicit Sweep(std::size_t rows) : words_(rows / kRowsInWord + 1), used_(words_.size() / kRowsInWord + 1) {}

  void set(std::uint32_t row, bool present) {
    const std::uint32_t number = row / kRowsInWord;
    size_ -= words_[number] != 0 ? 1 : 0;
    set_bit(words_, row, present);
    size_ += words_[number] != 0 ? 1 : 0;
    set_bit(used_, number, words_[number] != 0);
  }

  /// In words that are not zero.
  std::size_t size() const { return size_; }
  std::uint64_t word(std::uint32_t number) const { return words_[number]; }
  void list_words(std::vector<std::uint32_t>& numbers) const {
    for (std::uint32_t at = 0; at < used_.size(); ++at) {
      for (std::uint64_t bits = used_[at]; bits != 0; bits &= bits - 1) {
        numbers.push_back(at * kRowsInWord + static_cast<std::uint32_t>(std::countr_zero(bits)));
      }
    }
  }

 private:
  static void set_bit(std::vector<std::uint64_t>& words, std::uint32_t at, bool present) {
    const std::uint64_t bit = std::uint64_t{1} << at % kRowsInWord;
    std::uint64_t& word = words[at / kRowsInWord];
    word = present ? word | bit : word & ~bit;
  }

  std::vector<std::uint64_t> words_, used_;
  std::size_t size_ = 0;
};

void Stabbing::add_row(const std::vector<Stretch>& borders) {
  borders_.insert(borders_.end(), borders.begin(), borders.end());
  starts_.push_back(static_cast<std::uint32_t>(borders_.size()));
}

void Stabbing::finish(Stretch stretches) {
  constexpr std::size_t kWordsForABorder = 8;
  constexpr std::size_t kFreeBorders = 2;

  // The rows that have a border at each stretch, by a counting sort.
  std::vector<std::uint32_t> ends(stretches + std::size_t{1});
  for (const Stretch border : borders_) ++ends[border + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::uint32_t> crossing(borders_.size());
  for (std::uint32_t row = 0; row + 1 < starts_.size(); ++row) {
    for (std::uint32_t at = starts_[row]; at < starts_[row + 1]; ++at) crossing[ends[borders_[at]]++] = row;
  }

  Sweep sweep(starts_.size());
  std::uint32_t settled = 0;  // the borders up to the start of the open window
  std::uint32_t passed = 0;
  for (Stretch stretch = 0; stretch < stretches; ++stretch) {
    const std::uint32_t end = ends[stretch];
    if (stretch > 0 && end - settled <= kFreeBorders + sweep.size() / kWordsForABorder) {
      for (; passed < end; ++passed) sweep.set(crossing[passed], true);
    } else {
      if (stretch > 0) add_window(sweep, passed == settled);
      for (; settled < end; ++settled) sweep.set(crossing[settled], holds(crossing[settled], stretch));
      passed = end;
    }
    window_of_.push_back(static_cast<std::uint32_t>(windows_.size()));
  }
  add_window(sweep, passed == settled);
  words_.shrink_to_fit();
  windows_.shrink_to_fit();
}

void Stabbing::add_window(const Sweep& sweep, bool exact) {
  const auto listed = static_cast<std::uint32_t>(numbers_.size());
  sweep.list_words(numbers_);
  const std::span<const std::uint32_t> used = std::span(numbers_).subspan(listed);
  const std::uint32_t first = used.empty() ? 0 : used.front();
  const std::uint32_t run = used.empty() ? 0 : used.back() + 1 - first;
  if (run > 2 * used.size()) {
    windows_.push_back({words_.size(), listed, static_cast<std::uint32_t>(used.size()), false, exact});
    for (const std::uint32_t number : used) words_.push_back(sweep.word(number));
    return;
  }
  windows_.push_back({words_.size(), first, run, true, exact});
  for (std::uint32_t number = first; number < first + run; ++number) words_.push_back(sweep.word(number));
  numbers_.resize(listed);
}

std::size_t Stabbing::bytes() const {
  return sizeof(std::uint32_t) * (starts_.size() + borders_.size() + window_of_.size() + numbers_.size()) +
         sizeof(Window) * windows_.size() + sizeof(std::uint64_t) * words_.size();
}

}  // namespace jertl::engine
