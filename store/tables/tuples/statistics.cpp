#include "store/tables/tuples/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace jertl::store {
namespace {

/// The id that `rank` others in the set lie below.
Id id_at_rank(const IdSet& set, std::size_t rank) {
  if (!set.is_bitmap()) return set.ids()[rank];
  constexpr std::size_t kWordsInAStride = 32;
  std::size_t index = 0;
  for (; index + kWordsInAStride < set.words().size(); index += kWordsInAStride) {
    const std::size_t count = count_bits(set.words().subspan(index, kWordsInAStride));
    if (count > rank) break;
    rank -= count;
  }
  for (std::size_t count = 0; (count = count_bits(set.words().subspan(index, 1))) <= rank; ++index) rank -= count;
  Id found = 0;
  each_bit(set.words()[index], set.first_word() + index, [&](Id id) {
    found = id;
    return rank-- > 0;
  });
  return found;
}

}  // namespace

// A sample of a few times the square root holds enough pairs to show groups of two.
Statistics::Statistics(const Grouping& whole, unsigned width, std::size_t size) : width_(width), size_(size) {
  const double share = (3 * std::sqrt(static_cast<double>(size)) + 32) / static_cast<double>(size + 1);
  std::minstd_rand dice;
  const auto gap = [&]() -> std::size_t {
    if (share >= 1) return 0;
    return static_cast<std::size_t>(std::log(static_cast<double>(dice()) / std::minstd_rand::modulus) /
                                    std::log(1 - share));
  };
  IdTuple tuple;
  std::size_t rank = gap();
  for (Grouping::Group group = 0; group < whole.groups(); rank -= whole.members(group++).size()) {
    for (; rank < whole.members(group).size(); rank += 1 + gap()) {
      place_columns(whole.layout().key, whole.key(group), tuple.data());
      tuple[whole.layout().member] = id_at_rank(whole.members(group), rank);
      sample_.insert(sample_.end(), tuple.begin(), tuple.begin() + width);
    }
  }
  for (unsigned column = 0; column < width; ++column) {
    Id least = kNoId;
    Id greatest = 0;
    for (std::size_t at = column; at < sample_.size(); at += width) {
      least = std::min(least, sample_[at]);
      greatest = std::max(greatest, sample_[at]);
    }
    words_.push_back(1 + (sample_.empty() ? 0 : static_cast<double>(greatest - least) / kWordBits));
  }
}

double Statistics::distinct(Columns columns, Columns fixed, const Id* tuple) {
  std::vector<Id> question{columns, fixed};
  for_each_column(fixed, [&](unsigned column) { question.push_back(tuple[column]); });
  const auto [answer, is_new] = answers_.try_emplace(std::move(question));
  if (is_new) answer->second = estimate(columns, fixed, tuple);
  return answer->second;
}

// The geometric mean of two estimates: the count by Chao's rule, and the inverse of the chance that two tuples agree.
double Statistics::estimate(Columns columns, Columns fixed, const Id* tuple) const {
  std::vector<std::uint64_t> hashes;
  for (std::size_t at = 0; at < sample_.size(); at += width_) {
    bool agrees = true;
    std::uint64_t hash = 0;
    for_each_column(fixed, [&](unsigned column) { agrees = agrees && sample_[at + column] == tuple[column]; });
    for_each_column(columns, [&](unsigned column) { hash = mix(hash, Value::from_word(sample_[at + column])); });
    if (agrees) hashes.push_back(hash);
  }
  const auto sampled = static_cast<double>(hashes.size());
  const double scale = static_cast<double>(size_) * width_ / static_cast<double>(sample_.size() + 1);
  const double tuples = std::max(1.0, std::max(sampled, 0.3) * scale);
  if (sampled < 2) return tuples;

  std::ranges::sort(hashes);
  double seen = 0;
  double once = 0;
  double twice = 0;
  double pairs = 0;
  for (auto first = hashes.begin(), end = first; first != hashes.end(); first = end) {
    end = std::find_if(first, hashes.end(), [first](std::uint64_t hash) { return hash != *first; });
    const auto run = static_cast<double>(end - first);
    ++seen;
    once += run == 1 ? 1 : 0;
    twice += run == 2 ? 1 : 0;
    pairs += run * (run - 1);
  }
  const double by_agreement = tuples / (1 + (tuples - 1) * pairs / (sampled * (sampled - 1)));
  const double by_count = pairs == 0 ? tuples : seen + (1 - sampled / tuples) * once * (once - 1) / (2 * twice + 2);
  return std::clamp(std::sqrt(by_agreement * std::max(by_count, 1.0)), 1.0, tuples);
}

}  // namespace jertl::store
