// Numbers the stretches of values that some cuts leave, so that a value is looked up once and then compared as a word.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/eval/discrimination/value_set.hpp"

namespace jertl::engine {

/// A stretch's number is the count of the cuts below it. Stretch 0 holds the absent value alone.
using Stretch = std::uint32_t;

class Axis {
 public:
  /// Cut wherever one of `sets` starts or ends.
  explicit Axis(const std::vector<const ValueSet*>& sets);
  Axis(Axis&&) = default;
  Axis& operator=(Axis&&) = default;

  Stretch size() const { return size_; }
  /// `value` may be none().
  Stretch locate(const Pool& pool, Value value) const;
  /// The stretches at which `set`, one of those that cut it, is entered and left in turn: strictly ascending.
  std::vector<Stretch> borders(const ValueSet& set) const;

 private:
  struct Tie {
    std::int32_t rest;
    bool after;
  };
  struct TextCut {
    std::string text;
    bool after;
  };

  void make_guide();
  std::size_t slice_of(double number) const;
  Stretch locate_number(double rounded, std::int32_t rest, bool after) const;
  Stretch search_text(std::string_view text, bool after) const;
  Stretch locate(const ValueCut& cut) const;
  Stretch first(ValuePlace::Sort sort) const { return firsts_[static_cast<std::size_t>(sort)]; }

  static constexpr std::size_t kSorts = static_cast<std::size_t>(ValuePlace::Sort::compound) + 1;

  Stretch size_ = 0;
  std::array<Stretch, kSorts> firsts_{};  // the least stretch of each sort
  std::vector<double> numbers_;
  std::vector<Tie> ties_;  // one for each number
  // Equal slices of the numbers' span, and where each starts in numbers_. Where they lie evenly, little is left to
  // search.
  double least_ = 0;
  double slices_in_one_ = 0;
  std::vector<std::uint32_t> guide_;
  std::vector<TextCut> texts_;
  std::unordered_map<std::string_view, Stretch> named_;  // views of texts_
  bool orders_strings_ = false;
};

}  // namespace jertl::engine
