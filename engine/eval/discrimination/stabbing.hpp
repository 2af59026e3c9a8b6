// Which rows hold a stretch: Chazelle's filtering search, over bitmaps.
//
// A bitmap for each stretch would take the square of the rows. So neighbouring stretches share a window, whose bitmap
// has the rows that hold any of them. A window ends once the borders inside it outnumber an eighth of its words.
//   1. The bitmaps take memory in proportion to the borders.
//   2. The rows that a window has in vain cost less to rule out than its words cost to read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/eval/discrimination/axis.hpp"

namespace jertl::engine {

class Stabbing {
 public:
  static constexpr std::uint32_t kRowsInWord = 64;

  /// A bitmap of rows: a run of its words, or the words that are not zero with their numbers.
  struct Candidates {
    const std::uint64_t* words;
    const std::uint32_t* numbers;  // null for a run
    std::uint32_t first;           // the number of a run's first word
    std::uint32_t size;
    bool exact;  // else holds() has the last word on each

    std::uint32_t number_at(std::uint32_t at) const { return numbers != nullptr ? numbers[at] : first + at; }
    std::uint64_t word(std::uint32_t number) const {
      if (numbers == nullptr) return number - first < size ? words[number - first] : 0;
      const std::uint32_t* found = std::lower_bound(numbers, numbers + size, number);
      return found != numbers + size && *found == number ? words[found - numbers] : 0;
    }
  };

  /// The next row holds the stretches from its first border up to its second, from its third, and so on.
  void add_row(const std::vector<Stretch>& borders);
  /// Call it once, after the last row.
  void finish(Stretch stretches);

  Candidates candidates(Stretch stretch) const {
    const Window& window = windows_[window_of_[stretch]];
    return {words_.data() + window.words, window.is_run ? nullptr : numbers_.data() + window.numbers, window.numbers,
            window.size, window.exact};
  }
  bool holds(std::uint32_t row, Stretch stretch) const {
    const Stretch* first = borders_.data() + starts_[row];
    return (std::upper_bound(first, borders_.data() + starts_[row + 1], stretch) - first) % 2 == 1;
  }
  std::size_t bytes() const;

 private:
  class Sweep;
  struct Window {
    std::size_t words;      // in words_
    std::uint32_t numbers;  // in numbers_; for a run, the number of its first word
    std::uint32_t size;
    bool is_run;
    bool exact;
  };

  void add_window(const Sweep& sweep, bool exact);

  std::vector<std::uint32_t> starts_{0};  // in borders_, by row
  std::vector<Stretch> borders_;
  std::vector<std::uint32_t> window_of_;  // by stretch
  std::vector<Window> windows_;
  std::vector<std::uint64_t> words_;
  std::vector<std::uint32_t> numbers_;
};

}  // namespace jertl::engine
