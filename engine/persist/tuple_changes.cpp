// A whole table is written from its groups in memory. A change reads only the parts that it falls in.
#include "engine/persist/tuple_changes.hpp"

#include <algorithm>
#include <numeric>

#include "store/tables/tuple_set.hpp"

namespace jertl::engine {
namespace {

using store::Id;

class PartEditor {
 public:
  PartEditor(Pool& pool, disk::Snapshot& snapshot, const disk::StoredTable& stored, unsigned column,
             const store::Budget& budget)
      : snapshot_(snapshot),
        id_(stored.groups_of(column)),
        layout_{stored.width(), column},
        budget_(budget),
        encoder_(pool, budget, {}, stored.has_chunks),
        writer_(pool, budget, stored),
        reader_(pool, stored, [&snapshot]() -> disk::Snapshot& { return snapshot; }) {}

  void note(const Value* tuple, bool added) {
    MemberChange change{tuple[layout_.column], changed_members_.size(), 0, added};
    layout_.append_member(tuple, Value::null(), changed_members_);
    for (const Value part : member_of(change))
      change.hash = fold_hash(change.hash, high_half(writer_.address_of(part).order));
    changes_.push_back(change);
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
  struct MemberChange {
    Value key;
    std::size_t member;  // where it starts in `changed_members_`
    std::uint32_t hash;  // of the member
    bool added;
  };

  std::span<const Value> member_of(const MemberChange& change) const {
    return std::span(changed_members_).subspan(change.member, layout_.member_width());
  }

  /// Gives the changes that fall in other parts.
  std::span<const MemberChange> edit_first_part(std::span<const MemberChange> changes) {
    const Value key = changes.front().key;
    const std::uint32_t bound = take_part(key, changes.front().hash);
    gone_.clear();
    for (; !changes.empty() && changes.front().key == key && changes.front().hash <= bound;
         changes = changes.subspan(1)) {
      const std::span<const Value> member = member_of(changes.front());
      if (changes.front().added) {
        values_.insert(values_.end(), member.begin(), member.end());
      } else {
        gone_.insert(member);
      }
    }
    members_.clear();
    const unsigned width = layout_.member_width();
    for (Id first = 0; first + width <= values_.size(); first += width) {
      if (gone_.find(std::span(values_).subspan(first, width)) != store::TupleSet::kAbsent) continue;
      for (Id id = first; id < first + width; ++id) members_.push_back(id);
    }
    values_.push_back(key);
    codes_.assign(encoder_, values_);
    parts_.put(codes_, static_cast<Id>(values_.size() - 1), members_, bound, batch_);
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
  GroupedBy layout_;
  const store::Budget& budget_;
  disk::Encoder encoder_;
  RecordWriter writer_;
  RecordReader reader_;
  ValueCodes codes_;
  PartWriter parts_{layout_.member_width()};
  disk::RecordBatch batch_;
  std::vector<MemberChange> changes_;
  std::vector<Value> changed_members_;
  std::vector<Value> values_;
  store::TupleSet gone_;
  std::vector<Id> members_;
};

constexpr std::size_t kIdsWorthARow = 8;

disk::RecordBatch write_values(const ValueCodes& codes, store::Tuples& tuples, Id null, const Sharing& sharing) {
  std::vector<Id> ids;
  tuples.for_each([&](const Id* tuple) {
    ids.push_back(*tuple);
    return true;
  });
  const auto work = [&](std::size_t first, std::size_t end, Batches& batches) {
    PartWriter parts(1);
    for (std::size_t at = first; at < end; ++at) parts.put(codes, ids[at], {&null, 1}, kLowHalf, batches.records);
  };
  return sharing.gather({.items = ids.size(), .rows = ids.size()}, work).records;
}

disk::RecordBatch write_groups(const ValueCodes& codes, store::Tuples& tuples, GroupedBy layout,
                               const Sharing& sharing) {
  store::Grouping& groups = tuples.grouping_for(store::column_bit(layout.column));
  const store::Grouping& by_key = groups.groups_by(store::column_bit(layout.column));
  const auto work = [&](std::size_t first, std::size_t end, Batches& batches) {
    PartWriter parts(layout.member_width());
    std::vector<Id> members;
    store::IdTuple tuple;
    for (auto key = static_cast<store::Grouping::Group>(first); key < end; ++key) {
      members.clear();
      by_key.members(key).for_each([&](store::Grouping::Group group) {
        store::place_columns(groups.layout().key, groups.key(group), tuple.data());
        groups.members(group).for_each([&](Id id) {
          tuple[groups.layout().member] = id;
          layout.append_member(tuple.data(), store::kNoId, members);
        });
      });
      parts.put(codes, *by_key.key(key), members, kLowHalf, batches.records);
    }
  };
  return sharing.gather({by_key.groups(), tuples.size() * layout.member_width() / kIdsWorthARow}, work).records;
}

}  // namespace

store::Columns columns_to_store(const TupleFacts& facts, std::span<const Path> paths) {
  store::Columns columns = store::all_columns(facts.form().width == 2 ? 2 : 1);
  for (const Path& path : paths) {
    if (const std::optional<unsigned> column = facts.column_at(path)) columns |= store::column_bit(*column);
  }
  return columns;
}

void write_tuples(const Pool& pool, store::TupleTable& table, const disk::StoredTable& stored, store::Columns columns,
                  const Sharing& sharing, store::FunctionRef<void(unsigned column, disk::RecordBatch)> take) {
  store::Tuples& tuples = table.whole();
  const store::Domain& domain = table.domain();
  store::Accumulator used(domain.size());
  table.mark(used);
  std::vector<Value> values(domain.size() + 1, Value::null());
  used.take().for_each([&](Id id) { values[id] = domain.value(id); });
  disk::Encoder encoder(pool, sharing.budget, {}, stored.has_chunks);
  ValueCodes codes;
  codes.assign(encoder, values);
  if (table.width() == 1) return take(0, write_values(codes, tuples, static_cast<Id>(domain.size()), sharing));
  store::for_each_column(columns, [&](unsigned column) {
    take(column, write_groups(codes, tuples, {table.width(), column}, sharing));
  });
}

disk::RecordBatch rewrite_parts(Pool& pool, store::TupleTable& table, unsigned column, disk::Snapshot& snapshot,
                                const disk::StoredTable& stored, const store::Budget& budget) {
  PartEditor editor(pool, snapshot, stored, column, budget);
  const auto noting = [&](bool added) {
    return [&editor, added](const Value* tuple) {
      editor.note(tuple, added);
      return true;
    };
  };
  table.for_each_removed(store::TupleTable::Since::commit, noting(false));
  table.for_each_added(store::TupleTable::Since::commit, noting(true));
  return editor.finish();
}

}  // namespace jertl::engine
