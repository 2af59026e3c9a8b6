#include "engine/eval/discrimination/stabbing.hpp"

#include <bit>
#include <limits>
#include <numeric>

namespace jertl::engine {

namespace {

constexpr Stretch kNoEnd = std::numeric_limits<Stretch>::max();

}  // namespace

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
  std::vector<std::uint32_t> numbers() const {
    std::vector<std::uint32_t> numbers;
    numbers.reserve(size_);
    for (std::uint32_t at = 0; at < used_.size(); ++at) {
      for (std::uint64_t bits = used_[at]; bits != 0; bits &= bits - 1) {
        numbers.push_back(at * kRowsInWord + static_cast<std::uint32_t>(std::countr_zero(bits)));
      }
    }
    return numbers;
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
  if (borders.size() <= 2) {
    rows_.push_back({borders.empty() ? kNoEnd : borders.front(), borders.size() == 2 ? borders.back() : kNoEnd});
    return;
  }
  const auto start = static_cast<std::uint32_t>(borders_.size());
  borders_.insert(borders_.end(), borders.begin(), borders.end());
  rows_.push_back({static_cast<std::uint32_t>(borders_.size()), start});
}

void Stabbing::for_each_border(store::FunctionRef<void(std::uint32_t, Stretch)> visit) const {
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    const auto [from, to] = rows_[row];
    for (std::uint32_t at = to; at < from; ++at) visit(row, borders_[at]);
    if (from < to) visit(row, from);
    if (from < to && to != kNoEnd) visit(row, to);
  }
}

void Stabbing::finish(Stretch stretches) {
  constexpr std::size_t kWordsForABorder = 8;
  constexpr std::size_t kFreeBorders = 6;

  // The rows that have a border at each stretch, by a counting sort.
  std::vector<std::uint32_t> ends(stretches + std::size_t{1});
  for_each_border([&](std::uint32_t /*row*/, Stretch border) { ++ends[border + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::uint32_t> crossing(ends.back());
  for_each_border([&](std::uint32_t row, Stretch border) { crossing[ends[border]++] = row; });

  Sweep sweep(rows_.size());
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
  windows_.shrink_to_fit();
}

void Stabbing::add_window(const Sweep& sweep, bool exact) {
  const std::vector<std::uint32_t> used = sweep.numbers();
  const std::uint32_t first = used.empty() ? 0 : used.front();
  const std::uint32_t run = used.empty() ? 0 : used.back() + 1 - first;
  const bool is_run = run <= 2 * used.size();
  const std::uint32_t size = is_run ? run : static_cast<std::uint32_t>(used.size());
  windows_.push_back(std::bit_cast<std::uint64_t>(WindowHead{first, size, is_run, exact}));
  for (std::uint32_t at = 0; at < size; ++at) windows_.push_back(sweep.word(is_run ? first + at : used[at]));
  if (!is_run) windows_.insert(windows_.end(), used.begin(), used.end());
}

std::size_t Stabbing::bytes() const {
  return sizeof(RowRun) * rows_.size() + sizeof(Stretch) * (borders_.size() + window_of_.size()) +
         sizeof(std::uint64_t) * windows_.size();
}

}  // namespace jertl::engine
