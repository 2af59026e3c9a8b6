#include "engine/eval/discrimination/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace jertl::engine {
namespace {

/// std::lower_bound without branches, which values in random order would mispredict at every step.
std::size_t count_below(std::span<const double> sorted, double number) {
  if (sorted.empty()) return 0;
  std::size_t base = 0;
  for (std::size_t size = sorted.size(); size > 1; size -= size / 2) {
    base += static_cast<std::size_t>(sorted[base + size / 2] < number) * (size / 2);
  }
  return base + static_cast<std::size_t>(sorted[base] < number);
}

}  // namespace

// The stretches run: absent, null, false, true, those of numbers, those of strings, compound. A line parts each sort
// from the next, whether or not a set has a cut there.
Axis::Axis(const std::vector<const ValueSet*>& sets) {
  std::vector<std::tuple<double, std::int32_t, bool>> numbers;
  std::vector<std::pair<std::string_view, bool>> texts;
  for (const ValueSet* set : sets) {
    orders_strings_ = orders_strings_ || set->orders_strings();
    for (const auto& [place, after] : set->cuts()) {
      if (place.sort == ValuePlace::Sort::number) numbers.emplace_back(place.rounded, place.rest, after);
      if (place.sort == ValuePlace::Sort::string) texts.emplace_back(place.text, after);
    }
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  for (const auto& [rounded, rest, after] : numbers) {
    numbers_.push_back(rounded);
    ties_.push_back({rest, after});
  }
  make_guide();
  std::sort(texts.begin(), texts.end());
  texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
  for (const auto& [text, after] : texts) texts_.push_back({std::string(text), after});

  for (std::size_t sort = 0; sort < kSorts; ++sort) {
    firsts_[sort] = size_++;
    if (sort == static_cast<std::size_t>(ValuePlace::Sort::number)) size_ += static_cast<Stretch>(numbers_.size());
    if (sort == static_cast<std::size_t>(ValuePlace::Sort::string)) size_ += static_cast<Stretch>(texts_.size());
  }
  Stretch below = first(ValuePlace::Sort::string);
  for (const auto& [text, after] : texts_) {
    named_.emplace(text, after ? below : below + 1);
    ++below;
  }
}

void Axis::make_guide() {
  constexpr std::size_t kNumbersInSlice = 4;
  guide_.resize(numbers_.size() / kNumbersInSlice + 2);
  const auto is_finite = [](double number) { return std::isfinite(number); };
  if (const auto least = std::ranges::find_if(numbers_, is_finite); least != numbers_.end()) {
    const double greatest = *std::find_if(numbers_.rbegin(), numbers_.rend(), is_finite);
    least_ = *least;
    slices_in_one_ = greatest > least_ ? static_cast<double>(guide_.size() - 1) / (greatest - least_) : 0;
  }
  for (const double number : numbers_) ++guide_[slice_of(number) + 1];
  std::partial_sum(guide_.begin(), guide_.end(), guide_.begin());
}

/// It never falls as `number` rises. Zero times infinity is not a number, and counts as the first slice.
std::size_t Axis::slice_of(double number) const {
  const double slice = (number - least_) * slices_in_one_;
  return slice > 0 ? static_cast<std::size_t>(std::min(slice, static_cast<double>(guide_.size() - 2))) : 0;
}

Stretch Axis::locate_number(double rounded, std::int32_t rest, bool after) const {
  const std::uint32_t* slice = &guide_[slice_of(rounded)];
  std::size_t below = slice[0] + count_below({numbers_.data() + slice[0], numbers_.data() + slice[1]}, rounded);
  while (below < numbers_.size() && numbers_[below] == rounded &&
         std::pair(ties_[below].rest, ties_[below].after) <= std::pair(rest, after)) {
    ++below;
  }
  return first(ValuePlace::Sort::number) + static_cast<Stretch>(below);
}

Stretch Axis::search_text(std::string_view text, bool after) const {
  const auto above = std::partition_point(texts_.begin(), texts_.end(), [&](const TextCut& cut) {
    const int order = std::string_view(cut.text).compare(text);
    return order < 0 || (order == 0 && (after || !cut.after));
  });
  return first(ValuePlace::Sort::string) + static_cast<Stretch>(above - texts_.begin());
}

Stretch Axis::locate(const Pool& pool, Value value) const {
  if (value.is_small()) return locate_number(static_cast<double>(value.small()), 0, false);
  if (!value.is_string()) {
    const ValuePlace place = ValuePlace::of(pool, value);
    return place.sort == ValuePlace::Sort::number ? locate_number(place.rounded, place.rest, false) : first(place.sort);
  }
  const std::string_view text = pool.text(value);
  if (const auto named = named_.find(text); named != named_.end()) return named->second;
  // Among constants alone, one string that none of them names is as good as another.
  return orders_strings_ ? search_text(text, false) : first(ValuePlace::Sort::string);
}

/// The stretch just above it.
Stretch Axis::locate(const ValueCut& cut) const {
  const ValuePlace& place = cut.place;
  if (place.sort == ValuePlace::Sort::number) return locate_number(place.rounded, place.rest, cut.after);
  if (place.sort == ValuePlace::Sort::string) return search_text(place.text, cut.after);
  return std::max<Stretch>(1, first(place.sort) + (cut.after ? 1 : 0));
}

std::vector<Stretch> Axis::borders(const ValueSet& set) const {
  std::vector<std::pair<Stretch, Stretch>> runs;
  for (std::size_t at = 0; at < set.cuts().size(); at += 2) {
    runs.emplace_back(locate(set.cuts()[at]), locate(set.cuts()[at + 1]));
  }
  std::sort(runs.begin(), runs.end());
  std::vector<Stretch> borders;
  for (const auto& [from, to] : runs) {
    if (from >= to) continue;
    if (borders.empty() || from > borders.back()) {
      borders.insert(borders.end(), {from, to});
    } else {
      borders.back() = std::max(borders.back(), to);
    }
  }
  if (!borders.empty() && borders.back() == size_) borders.pop_back();
  if (!set.is_negated()) return borders;
  if (!borders.empty() && borders.front() == 1) {
    borders.erase(borders.begin());
  } else {
    borders.insert(borders.begin(), 1);
  }
  return borders;
}

}  // namespace jertl::engine
