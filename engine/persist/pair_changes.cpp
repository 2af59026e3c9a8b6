// A whole table is written from its groups in memory. A change reads only the parts that it falls in.
#include "engine/persist/pair_changes.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/persist/groups.hpp"

namespace jertl::engine {
namespace {

struct MemberChange {
  Value key, member;
  std::uint32_t hash;  // of the member
  bool added;
};

class PartEditor {
 public:
  PartEditor(Pool& pool, disk::Snapshot& snapshot, disk::CollectionId id, const store::Budget& budget)
      : snapshot_(snapshot), id_(id), budget_(budget), encoder_(pool, budget), writer_(pool, budget), reader_(pool) {}

  void note(Value key, Value member, bool added) {
    changes_.push_back({key, member, high_half(writer_.address_of(member).order), added});
  }

  disk::RecordBatch finish() {
    constexpr std::size_t kPartsBetweenChecks = 1024;
    std::ranges::sort(changes_, {},
                      [](const MemberChange& change) { return std::tuple(change.key.word(), change.hash); });
    std::size_t parts = 0;
    for (std::span<const MemberChange> left = changes_; !left.empty(); left = edit_first_part(left)) {
      if (++parts % kPartsBetweenChecks == 0) budget_.check();
    }
    batch_.sort();
    return std::move(batch_);
  }

 private:
  /// Gives the changes that fall in other parts.
  std::span<const MemberChange> edit_first_part(std::span<const MemberChange> changes) {
    const Value key = changes.front().key;
    const std::uint32_t bound = take_part(key, changes.front().hash);
    gone_.clear();
    for (; !changes.empty() && changes.front().key == key && changes.front().hash <= bound;
         changes = changes.subspan(1)) {
      const Value member = changes.front().member;
      changes.front().added ? values_.push_back(member) : gone_.push_back(member.word());
    }
    std::ranges::sort(gone_);
    std::erase_if(values_, [&](Value value) { return std::ranges::binary_search(gone_, value.word()); });

    members_.resize(values_.size());
    std::iota(members_.begin(), members_.end(), 0);
    values_.push_back(key);
    codes_.assign(encoder_, values_);
    parts_.put(codes_, static_cast<store::Id>(members_.size()), members_, bound, batch_);
    return changes;
  }

  /// Reads and erases the part where `hash` belongs, if there is one. Gives its bound.
  std::uint32_t take_part(Value key, std::uint32_t hash) {
    std::uint64_t order = kLowHalf;
    values_.clear();
    read_parts(snapshot_, id_, writer_.address_of(key), hash, [&](const disk::Record& part) {
      reader_.part(part, values_);
      batch_.erase(order = part.order, part.identity);
      return false;
    });
    return static_cast<std::uint32_t>(order);
  }

  disk::Snapshot& snapshot_;
  disk::CollectionId id_;
  const store::Budget& budget_;
  disk::Encoder encoder_;
  RecordWriter writer_;
  RecordReader reader_;
  ValueCodes codes_;
  PartWriter parts_;
  disk::RecordBatch batch_;
  std::vector<MemberChange> changes_;
  std::vector<Value> values_;
  std::vector<std::uint32_t> gone_;  // their words
  std::vector<store::Id> members_;
};

disk::RecordBatch write_groups(const ValueCodes& codes, const std::vector<store::IdSet>& groups, std::size_t pairs,
                               const Sharing& sharing) {
  constexpr std::size_t kPairsWorthARow = 8;
  const auto work = [&](std::size_t first, std::size_t end, Batches& batches) {
    PartWriter parts;
    std::vector<store::Id> members;
    for (auto key = static_cast<store::Id>(first); key < end; ++key) {
      members.clear();
      groups[key].for_each([&](store::Id member) { members.push_back(member); });
      parts.put(codes, key, members, kLowHalf, batches.records);
    }
  };
  return sharing.gather({.items = groups.size(), .rows = pairs / kPairsWorthARow}, work).records;
}

}  // namespace

std::array<disk::RecordBatch, 2> write_pairs(const Pool& pool, const store::PairTable& table, const Sharing& sharing) {
  table.groups(0);  // loading may add to the domain
  disk::Encoder encoder(pool, sharing.budget);
  ValueCodes codes;
  codes.assign(encoder, table.domain().values());
  return {write_groups(codes, table.groups(0), table.size(), sharing),
          write_groups(codes, table.groups(1), table.size(), sharing)};
}

disk::RecordBatch rewrite_parts(Pool& pool, const store::PairTable& table, int column, disk::Snapshot& snapshot,
                                const disk::StoredTable& stored, const store::Budget& budget) {
  PartEditor editor(pool, snapshot, groups_of(stored, column), budget);
  const auto noting = [&](bool added) {
    return [&editor, column, added](Value first, Value second) {
      editor.note(column == 0 ? first : second, column == 0 ? second : first, added);
      return true;
    };
  };
  table.for_each_removed(store::PairTable::Since::commit, noting(false));
  table.for_each_added(store::PairTable::Since::commit, noting(true));
  return editor.finish();
}

}  // namespace jertl::engine
