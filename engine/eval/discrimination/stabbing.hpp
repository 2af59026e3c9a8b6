// Which rows hold a stretch: Chazelle's filtering search, over bitmaps.
//
// A bitmap for each stretch would take the square of the rows. So neighbouring stretches share a window, whose bitmap
// has the rows that hold any of them. A window ends once the borders inside it outnumber an eighth of its words.
//   1. The bitmaps take memory in proportion to the borders.
//   2. The rows that a window has in vain cost less to rule out than its words cost to read.
// A large index waits on memory rather than on arithmetic, so a window, and most rows, each lie in one place.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "engine/eval/discrimination/axis.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine {

class Stabbing {
 public:
  static constexpr std::uint32_t kRowsInWord = 64;

  /// A bitmap of rows: a run of its words, or the words that are not zero with their numbers.
  struct Candidates {
    const std::uint64_t* words;
    const std::uint64_t* numbers;  // null for a run
    std::uint32_t first;           // the number of a run's first word
    std::uint32_t size;
    bool exact;  // else holds() has the last word on each

    std::uint32_t number_at(std::uint32_t at) const {
      return numbers != nullptr ? static_cast<std::uint32_t>(numbers[at]) : first + at;
    }
    std::uint64_t word(std::uint32_t number) const {
      if (numbers == nullptr) return number - first < size ? words[number - first] : 0;
      const std::uint64_t* found = std::lower_bound(numbers, numbers + size, number);
      return found != numbers + size && *found == number ? words[found - numbers] : 0;
    }
  };

  /// The next row holds the stretches from its first border up to its second, from its third, and so on.
  void add_row(const std::vector<Stretch>& borders);
  /// Call it once, after the last row.
  void finish(Stretch stretches);

  Candidates candidates(Stretch stretch) const {
    const std::uint64_t* window = windows_.data() + window_of_[stretch];
    const auto head = std::bit_cast<WindowHead>(*window++);
    return {window, head.is_run ? nullptr : window + head.size, head.first, head.size, head.exact != 0};
  }
  bool holds(std::uint32_t row, Stretch stretch) const {
    const auto [from, to] = rows_[row];
    if (from <= to) return stretch - from < to - from;
    const Stretch* first = borders_.data() + to;
    return (std::upper_bound(first, borders_.data() + from, stretch) - first) % 2 == 1;
  }
  std::size_t bytes() const;

 private:
  class Sweep;
  /// Its words follow it, and then their numbers unless it is a run.
  struct WindowHead {
    std::uint32_t first;
    std::uint32_t size : 30;
    std::uint32_t is_run : 1;
    std::uint32_t exact : 1;
  };
  /// A row's one run of stretches; or, if `from` is the greater, where its borders end and start in borders_.
  struct RowRun {
    std::uint32_t from, to;
  };

  void for_each_border(store::FunctionRef<void(std::uint32_t row, Stretch border)> visit) const;
  void add_window(const Sweep& sweep, bool exact);

  std::vector<RowRun> rows_;
  std::vector<Stretch> borders_;
  std::vector<std::uint32_t> window_of_;  // by stretch, in windows_
  std::vector<std::uint64_t> windows_;
};

}  // namespace jertl::engine
