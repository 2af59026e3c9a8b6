// Groups pairs by a column, in one of three ways: few pairs are sorted, many are counted into place, and a dense
// relation is transposed as squares of bits, thousands of pairs at a time.
#include <algorithm>
#include <cstdint>
#include <numeric>

#include "store/tables/ids/groups.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kNanosecondsForEachPair = 6;
constexpr std::size_t kNanosecondsForEachSquare = 150;
constexpr std::size_t kStripIds = kTileLanes * kWordBits;

IdSet set_of_unsorted(std::span<Id> ids) {
  if (!std::ranges::is_sorted(ids)) std::ranges::sort(ids);
  return IdSet::from_sorted({ids.begin(), std::unique(ids.begin(), ids.end())});
}

// In both of these, `each_pair(f)` calls `f(key, member)` for each pair.
template <class EachPair>
GroupList group_by_sorting(std::size_t pair_count, EachPair each_pair) {
  std::vector<std::uint64_t> pairs;
  pairs.reserve(pair_count);
  each_pair([&](Id key, Id member) { pairs.push_back(std::uint64_t{key} << 32 | member); });
  std::ranges::sort(pairs);
  GroupList groups;
  for (const std::uint64_t pair : pairs) {
    const auto key = static_cast<Id>(pair >> 32);
    if (groups.keys.empty() || groups.keys.back() != key) {
      groups.keys.push_back(key);
      groups.sets.emplace_back();
    }
    groups.sets.back().insert(static_cast<Id>(pair));
  }
  return groups;
}

template <class EachPair>
GroupList group_by_counting(std::size_t pair_count, std::size_t id_count, EachPair each_pair) {
  std::vector<std::size_t> next(id_count);
  each_pair([&](Id key, Id) { ++next[key]; });
  const std::size_t group_count = id_count - std::ranges::count(next, 0);
  std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
  std::vector<Id> members(pair_count);
  each_pair([&](Id key, Id member) { members[next[key]++] = member; });

  GroupList groups;
  groups.keys.reserve(group_count);
  groups.sets.reserve(group_count);
  std::size_t begin = 0;
  for (Id key = 0; key < id_count; begin = next[key++]) {
    if (begin != next[key]) groups.append(key, set_of_unsorted(std::span(members).subspan(begin, next[key] - begin)));
  }
  return groups;
}

template <class EachPair>
GroupList group_each(std::size_t pair_count, std::size_t id_count, EachPair each_pair) {
  constexpr std::size_t kIdsScannedForEachPairSorted = 16;
  if (pair_count * kIdsScannedForEachPairSorted < id_count) return group_by_sorting(pair_count, each_pair);
  return group_by_counting(pair_count, id_count, each_pair);
}

/// Writes the members that lie in one strip of ids as bits, and returns whether there are any.
bool gather_strip(const IdSet& members, std::size_t strip, std::array<BitWord, kTileLanes>& lanes) {
  BitWord any = 0;
  if (members.is_bitmap()) {
    for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
      const std::size_t index = strip * kTileLanes + lane - members.first_word();
      if (index < members.words().size()) any |= lanes[lane] = members.words()[index];
    }
  } else {
    const std::span<const Id> ids = members.ids();
    for (auto id = std::ranges::lower_bound(ids, strip * kStripIds); id != ids.end() && *id / kStripIds == strip;
         ++id) {
      any |= lanes[*id / kWordBits % kTileLanes] |= bit_of(*id);
    }
  }
  return any != 0;
}

/// Fills in the groups of `result` whose keys lie in one strip.
void transpose_strip(GroupSpan groups, std::size_t strip, GroupArray& result) {
  const std::size_t width = words_for(result.size());
  std::vector<BitWord> rows(kStripIds * width);
  for (std::size_t index = 0; index < groups.size();) {
    const std::size_t word = groups.key(index) / kWordBits;
    BitTiles tiles{};
    bool any = false;
    for (; index < groups.size() && groups.key(index) / kWordBits == word; ++index) {
      any |= gather_strip(groups.members(index), strip, tiles[groups.key(index) % kWordBits]);
    }
    if (!any) continue;
    transpose_tiles(tiles);
    for (std::size_t row = 0; row < kStripIds; ++row)
      rows[row * width + word] = tiles[row % kWordBits][row / kWordBits];
  }
  for (std::size_t row = 0; row < kStripIds && strip * kStripIds + row < result.size(); ++row) {
    result[strip * kStripIds + row] = IdSet::from_bits(std::span(rows).subspan(row * width, width));
  }
}

std::size_t cost_by_squares(std::size_t id_count) {
  const std::size_t width = std::max(words_for(id_count), kTileLanes);
  return width * width * kNanosecondsForEachSquare;
}

}  // namespace

GroupList group_pairs(std::span<const Id> pairs, int column, std::size_t id_count) {
  return group_each(pairs.size() / 2, id_count, [&](auto take) {
    for (std::size_t at = 0; at < pairs.size(); at += 2) take(pairs[at + column], pairs[at + 1 - column]);
  });
}

GroupList transpose(GroupSpan groups, std::size_t id_count) {
  return transpose(groups, id_count, [](std::size_t count, FunctionRef<void(std::size_t)> task) {
    for (std::size_t index = 0; index < count; ++index) task(index);
  });
}

GroupList transpose(GroupSpan groups, std::size_t id_count, TaskRunner run) {
  const std::size_t pair_count = groups.pair_count();
  if (pair_count * kNanosecondsForEachPair > cost_by_squares(id_count)) {
    GroupArray result(id_count);
    run((id_count + kStripIds - 1) / kStripIds, [&](std::size_t strip) { transpose_strip(groups, strip, result); });
    return to_list(std::move(result));
  }
  return group_each(pair_count, id_count, [&](auto take) {
    for (std::size_t index = 0; index < groups.size(); ++index) {
      groups.members(index).for_each([&, key = groups.key(index)](Id member) { take(member, key); });
    }
  });
}

std::size_t transpose_cost(std::size_t pair_count, std::size_t id_count) {
  return std::min(pair_count * kNanosecondsForEachPair, cost_by_squares(id_count));
}

}  // namespace jertl::store
