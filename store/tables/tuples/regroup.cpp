// Gives tuples another layout.
//
// Where the members become part of the key, the groups are visited in the order of the new member, so that every new
// set grows at its end. Dense runs of groups are turned 64 by 64 bits at a time, and sparse pairs by a counting sort.
// Threads each take a range of the old members, and so make groups that no other does.
#include <algorithm>
#include <limits>
#include <optional>

#include "store/tables/tuples/grouping.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kTuplesWorthATile = 96;

/// Where `column` stands in a key.
unsigned place_in(Columns key, unsigned column) {
  return static_cast<unsigned>(std::popcount(key & (column_bit(column) - 1)));
}

struct WordRange {
  std::size_t from = std::numeric_limits<std::size_t>::max();
  std::size_t to = 0;

  void cover(const IdSet& set) {
    from = std::min(from, set.lowest_word());
    to = std::max(to, set.end_word());
  }
};

/// A group, and the id that it brings to the new sets.
struct Donor {
  Id id;
  Grouping::Group group;
};

std::vector<Donor> donors_in_order(const Grouping& from, unsigned column) {
  constexpr unsigned kDigitBits = 11;
  constexpr std::size_t kFewDonors = 256;
  const unsigned place = place_in(from.layout().key, column);
  std::vector<Donor> donors;
  donors.reserve(from.groups());
  Id greatest = 0;
  for (Grouping::Group group = 0; group < from.groups(); ++group) {
    if (from.members(group).empty()) continue;
    greatest = std::max(greatest, donors.emplace_back(Donor{from.key(group)[place], group}).id);
  }
  if (donors.size() <= kFewDonors) {
    std::ranges::sort(donors, {}, [](Donor donor) { return std::uint64_t{donor.id} << 32 | donor.group; });
    return donors;
  }
  std::vector<Donor> sorted(donors.size());
  for (unsigned shift = 0; shift < 32 && greatest >> shift != 0; shift += kDigitBits) {
    const auto digit = [shift](Donor donor) { return donor.id >> shift & ((1U << kDigitBits) - 1); };
    std::array<std::uint32_t, 1U << kDigitBits> starts{};
    for (const Donor donor : donors) ++starts[digit(donor)];
    for (std::uint32_t sum = 0; std::uint32_t & start : starts) start = std::exchange(sum, sum + start);
    for (const Donor donor : donors) sorted[starts[digit(donor)]++] = donor;
    donors.swap(sorted);
  }
  return donors;
}

/// Makes the groups for one range of the old members.
class Transposer {
 public:
  Transposer(const Grouping& from, Layout layout, WordRange range)
      : from_(from), to_(layout), range_(range), member_place_(place_in(layout.key, from.layout().member)) {}

  Grouping run(std::span<const Donor> donors) && {
    while (!donors.empty()) {
      const auto end = std::ranges::find_if(
          donors, [word = donors.front().id / kWordBits](Donor donor) { return donor.id / kWordBits != word; });
      const std::span<const Donor> block(donors.begin(), end);
      if (const std::optional<WordRange> dense = dense_range(block)) {
        turn_tiles(block, *dense);
      } else {
        for (const Donor donor : block) spread(donor);
      }
      donors = donors.subspan(block.size());
    }
    return std::move(to_);
  }

  /// For a new key that is the old member alone.
  Grouping count_and_place(std::span<const Donor> donors) && {
    const auto first = static_cast<Id>(range_.from * kWordBits);
    BigVector<std::uint32_t> ends((range_.to - range_.from) * kWordBits);
    for (const Donor donor : donors) members_of(donor).for_each([&](Id member) { ++ends[member - first]; });
    to_.reserve(ends.size() - static_cast<std::size_t>(std::count(ends.begin(), ends.end(), 0U)));
    std::uint32_t total = 0;
    for (std::uint32_t& end : ends) end = std::exchange(total, total + end);
    BigVector<Id> ids;
    ids.extend(total);
    for (const Donor donor : donors)
      members_of(donor).for_each([&](Id member) { ids[ends[member - first]++] = donor.id; });
    for (Id member = first, start = 0; const std::uint32_t end : ends) {
      if (start != end) to_.append(&member, IdSet::from_sorted({&ids[start], end - start}));
      start = end;
      ++member;
    }
    return std::move(to_);
  }

 private:
  IdSpan members_of(Donor donor) const {
    const IdSet& set = from_.members(donor.group);
    const bool is_inside = range_.from <= set.lowest_word() && set.end_word() <= range_.to;
    return is_inside ? set.span() : set.span().within(range_.from, range_.to);
  }

  void take_key(Grouping::Group group, IdTuple& key) const {
    IdTuple tuple;
    tuple[from_.layout().member] = 0;
    place_columns(from_.layout().key, from_.key(group), tuple.data());
    pick_columns(to_.layout().key, tuple.data(), key.data());
  }

  IdSet& target(Id member) {
    key_[member_place_] = member;
    return to_.members(to_.add(key_.data()));
  }

  void spread(Donor donor) {
    const IdSpan members = members_of(donor);
    if (members.ids.empty() && members.words.empty()) return;
    take_key(donor.group, key_);
    members.for_each([&](Id member) { target(member).append(donor.id); });
  }

  /// Set if the groups fill their tiles well, and agree in the rest of the new key.
  std::optional<WordRange> dense_range(std::span<const Donor> block) {
    if (block.size() > kWordBits) return std::nullopt;
    WordRange words;
    std::size_t tuples = 0;
    for (const Donor donor : block) {
      words.cover(from_.members(donor.group));
      tuples += from_.members(donor.group).size();
    }
    if (tuples < kTuplesWorthATile * std::max(kTileLanes, words.to - words.from)) return std::nullopt;
    take_key(block.front().group, key_);
    for (IdTuple other; const Donor donor : block) {
      take_key(donor.group, other);
      if (!std::equal(key_.begin(), key_.begin() + to_.key_width(), other.begin())) return std::nullopt;
    }
    return WordRange{std::max(words.from, range_.from), std::min(words.to, range_.to)};
  }

  void turn_tiles(std::span<const Donor> block, WordRange words) {
    const std::size_t new_word = block.front().id / kWordBits;
    for (std::size_t first = words.from; first < words.to; first += kTileLanes) {
      BitTiles tiles{};
      for (const Donor donor : block) {
        const IdSpan members = from_.members(donor.group).span().within(first, std::min(first + kTileLanes, words.to));
        BitWord* const row = tiles[donor.id % kWordBits].data();
        if (!members.words.empty()) set_bits(row + (members.first_word - first), members.words);
        for (const Id id : members.ids) row[id / kWordBits - first] |= bit_of(id);
      }
      transpose_tiles(tiles);
      for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
        for (std::size_t row = 0; row < kWordBits; ++row) {
          const BitWord bits = tiles[row][lane];
          if (bits == 0) continue;
          target(static_cast<Id>((first + lane) * kWordBits + row)).append_word(new_word, bits, count_bits({&bits, 1}));
        }
      }
    }
  }

  const Grouping& from_;
  Grouping to_;
  WordRange range_;
  unsigned member_place_;
  IdTuple key_;
};

Grouping transposed(const Grouping& from, Layout layout, ThreadPool* threads) {
  constexpr std::size_t kTuplesWorthAShare = 4096;
  constexpr std::size_t kMostShares = 8;
  constexpr std::size_t kTuplesForEachCountedWord = 2;
  const std::vector<Donor> donors = donors_in_order(from, layout.member);
  WordRange words;
  std::size_t tuples = 0;
  for (const Donor donor : donors) {
    words.cover(from.members(donor.group));
    tuples += from.members(donor.group).size();
  }
  const std::size_t word_count = words.to - words.from;
  const bool is_sparse = tuples * kWordBits < kTuplesWorthATile * donors.size() * word_count;
  const bool counts =
      from.key_width() == 1 && is_sparse && tuples >= kTuplesForEachCountedWord * word_count && tuples < kNoId;
  const auto turn = [&](WordRange range) {
    Transposer transposer(from, layout, range);
    return counts ? std::move(transposer).count_and_place(donors) : std::move(transposer).run(donors);
  };
  // Every share visits every group, which pays only where groups are large.
  const std::size_t count = std::min({tuples / kTuplesWorthAShare, 1 + tuples / (4 * donors.size() + 1), kMostShares});
  if (count <= 1) return turn(words);

  std::vector<std::optional<Grouping>> shares(count);
  const auto make_share = [&](std::size_t share, unsigned /*thread*/) {
    const auto bound = [&](std::size_t at) { return words.from + word_count * at / count; };
    shares[share] = turn({bound(share), bound(share + 1)});
  };
  ThreadPool alone(1);
  (threads != nullptr ? *threads : alone).run(count, make_share);
  std::size_t groups = 0;
  for (const std::optional<Grouping>& share : shares) groups += share->groups();
  Grouping all(layout);
  all.reserve(groups);
  for (std::optional<Grouping>& share : shares) all.append_all(std::move(*share));
  return all;
}

}  // namespace

Grouping Grouping::regrouped(Layout layout, ThreadPool* threads) const {
  if ((layout.key & column_bit(layout_.member)) != 0) return transposed(*this, layout, threads);
  Grouping projected(layout);
  IdTuple tuple;
  IdTuple new_key;
  const auto target = [&](Group group) -> IdSet& {
    place_columns(layout_.key, key(group), tuple.data());
    pick_columns(layout.key, tuple.data(), new_key.data());
    return projected.members(projected.add(new_key.data()));
  };
  if (layout.member != layout_.member) {
    for (const Donor donor : donors_in_order(*this, layout.member)) target(donor.group).append(donor.id);
    return projected;
  }
  for (Group group = 0; group < groups(); ++group) {
    if (!sets_[group].empty()) target(group).insert_all(sets_[group]);
  }
  return projected;
}

}  // namespace jertl::store
