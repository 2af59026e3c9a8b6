// Each thread encodes and sorts a share of the items. The merged batches are the same however they were shared.
#include "engine/persist/table_changes.hpp"

#include <algorithm>
#include <atomic>
#include <future>

namespace jertl::engine {
namespace {

bool stored_alike(const Row& left, const Row& right) {
  return left.supports == right.supports && left.recency == right.recency && left.origin == right.origin &&
         left.is_given() == right.is_given();
}

}  // namespace

/// `weight` is about the number of rows or pairs in all the items.
TableChanges::Batches TableChanges::gather(std::size_t items, std::size_t weight, std::size_t indexes,
                                           Step step) const {
  constexpr std::size_t kWeightWorthAThread = 16384;
  constexpr std::size_t kMostThreads = 4;  // beyond that, merging costs what sharing saves
  const std::size_t turns = weight / kWeightWorthAThread + 1;
  const std::size_t turn_size = items / turns + 1;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    RecordWriter writer(pool_);
    Batches batches{.indexes = std::vector<disk::OrderBatch>(indexes)};
    for (std::size_t begin = 0; (begin = next.fetch_add(turn_size)) < items;) {
      if (begin != 0) watch_.check();
      for (std::size_t item = begin; item < std::min(items, begin + turn_size); ++item) step(item, writer, batches);
    }
    batches.records.sort();
    for (disk::OrderBatch& index : batches.indexes) index.sort();
    return batches;
  };

  std::vector<std::future<Batches>> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>({threads_, turns, kMostThreads})) {
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, work));
  }
  Batches all = work();
  for (std::future<Batches>& helper : helpers) {
    Batches share = helper.get();
    all.records.merge(std::move(share.records));
    for (std::size_t index = 0; index < indexes; ++index) all.indexes[index].merge(std::move(share.indexes[index]));
  }
  return all;
}

bool TableChanges::add_rows(const FactTable& table, std::span<const Path> paths, disk::StoredTable& stored) {
  const auto logged = table.logged();
  const auto created = table.created();
  const auto add_logged = [&](const FactTable::Logged& entry, RecordWriter& writer, Batches& batches) {
    if (const Row& row = table[entry.id]; row.is(Moment::now)) {
      if (!stored_alike(row, entry.before)) writer.put_row(row, batches.records);
      return;
    }
    const std::uint64_t order = writer.erase_row(entry.before, batches.records);
    for (std::size_t index = 0; index < paths.size(); ++index) {
      for (const std::uint64_t gone : writer.entries(paths[index], entry.before, order)) {
        batches.indexes[index].erase(gone);
      }
    }
  };
  const auto add_created = [&](const Row& row, RecordWriter& writer, Batches& batches) {
    if (!row.is(Moment::now)) return;
    const std::uint64_t order = writer.put_row(row, batches.records);
    for (std::size_t index = 0; index < paths.size(); ++index) {
      for (const std::uint64_t entry : writer.entries(paths[index], row, order)) batches.indexes[index].insert(entry);
    }
  };

  const std::size_t items = logged.size() + created.size();
  Batches all = gather(items, items, paths.size(), [&](std::size_t item, RecordWriter& writer, Batches& batches) {
    if (item < logged.size()) return add_logged(logged[item], writer, batches);
    add_created(table[created[item - logged.size()]], writer, batches);
  });
  if (all.records.empty()) return false;
  changeset_.change(stored.primary, std::move(all.records));
  for (std::size_t index = 0; index < paths.size(); ++index) {
    changeset_.change(stored.indexes[index].entries, std::move(all.indexes[index]));
  }
  return true;
}

disk::CollectionId TableChanges::add_index(FactTable& table, const Path& path) {
  std::vector<RowId> rows;
  table.for_each(Moment::now, [&](RowId id) {
    rows.push_back(id);
    return true;
  });
  Batches all = gather(rows.size(), rows.size(), 1, [&](std::size_t item, RecordWriter& writer, Batches& batches) {
    const Row& row = table[rows[item]];
    const std::uint64_t order = writer.address_of(row.identity()).order;
    for (const std::uint64_t entry : writer.entries(path, row, order)) batches.indexes.front().insert(entry);
  });
  auto id = disk::CollectionId::none;
  changeset_.change(id, std::move(all.indexes.front()));
  return id;
}

bool TableChanges::add_pairs(const store::PairTable& table, disk::StoredTable& stored) {
  return add_groups(table, 0, stored.primary) && add_groups(table, 1, stored.turned);
}

bool TableChanges::add_groups(const store::PairTable& table, int column, disk::CollectionId& id) {
  std::vector<std::pair<store::Id, const store::IdSet*>> groups;
  std::size_t pairs = 0;
  table.for_each_changed_group(column, [&](store::Id key, const store::IdSet& members) {
    groups.emplace_back(key, &members);
    pairs += members.size();
  });
  const store::Domain& domain = table.domain();
  Batches all = gather(groups.size(), pairs, 0, [&](std::size_t item, RecordWriter& writer, Batches& batches) {
    std::vector<Value> members;
    members.reserve(groups[item].second->size());
    groups[item].second->for_each([&](store::Id member) { members.push_back(domain.value(member)); });
    writer.put_group(domain.value(groups[item].first), members, batches.records);
  });
  changeset_.change(id, std::move(all.records));
  return !groups.empty();
}

}  // namespace jertl::engine
