// Rows are written from the table's log. Tuples are too, unless so many have changed that writing all is cheaper.
#include "engine/persist/table_changes.hpp"

#include "engine/persist/tuple_changes.hpp"

namespace jertl::engine {
namespace {

bool stored_alike(const Row& left, const Row& right) {
  return left.supports == right.supports && left.recency == right.recency && left.origin == right.origin &&
         left.is_given() == right.is_given();
}

class RowChanges {
 public:
  RowChanges(RecordWriter& writer, std::span<const Path> paths, Batches& batches)
      : writer_(writer), paths_(paths), batches_(batches) {}

  void add_logged(const Row& before, const Row& row) {
    if (row.is(Moment::now)) {
      if (!stored_alike(row, before)) put(row);
      return;
    }
    const Address address = writer_.address_of(before.identity());
    batches_.records.erase(address.order, address.identity);
    for (std::size_t index = 0; index < paths_.size(); ++index) {
      for (const std::uint64_t entry : writer_.entries(paths_[index], before, address.order)) {
        batches_.indexes[index].erase(entry);
      }
    }
  }

  void add_created(const Row& row) {
    if (!row.is(Moment::now)) return;
    const std::uint64_t order = put(row);
    for (std::size_t index = 0; index < paths_.size(); ++index) {
      for (const std::uint64_t entry : writer_.entries(paths_[index], row, order))
        batches_.indexes[index].insert(entry);
    }
  }

 private:
  std::uint64_t put(const Row& row) {
    const disk::Record record = writer_.record_of(row);
    batches_.records.put(record.order, record.identity, record.payload);
    return record.order;
  }

  RecordWriter& writer_;
  std::span<const Path> paths_;
  Batches& batches_;
};

}  // namespace

bool TableChanges::add_rows(const FactTable& table, std::span<const Path> paths, disk::StoredTable& stored) {
  const auto logged = table.logged();
  const auto created = table.created();
  const auto row_at = [&](std::size_t item) -> const Row& {
    return table[item < logged.size() ? logged[item].id : created[item - logged.size()]];
  };
  const auto work = [&](std::size_t first, std::size_t end, Batches& batches) {
    RecordWriter writer(pool_, sharing_.budget, stored);
    RowChanges changes(writer, paths, batches);
    constexpr std::size_t kRowsAtOnce = 32;
    for (std::array<Value, kRowsAtOnce> values; first < end; first += kRowsAtOnce) {
      const std::size_t count = std::min(kRowsAtOnce, end - first);
      for (std::size_t at = 0; at < count; ++at)
        values[at] = row_at(first + at).is(Moment::now) ? row_at(first + at).value : Value::none();
      if (count == kRowsAtOnce) pool_.prefetch_whole(values);
      for (std::size_t item = first; item < first + count; ++item) {
        if (item < logged.size()) {
          changes.add_logged(logged[item].before, row_at(item));
        } else {
          changes.add_created(row_at(item));
        }
      }
    }
  };
  const std::size_t rows = logged.size() + created.size();
  Batches all = sharing_.gather({rows, rows, paths.size()}, work);
  if (all.records.empty()) return false;
  if (stored.has_chunks) count_chunks_of_rows(table, stored);
  changeset_.change(stored.primary, std::move(all.records));
  for (std::size_t index = 0; index < paths.size(); ++index) {
    changeset_.change(stored.indexes[index].entries, std::move(all.indexes[index]));
  }
  return true;
}

void TableChanges::count_chunks_of_rows(const FactTable& table, disk::StoredTable& stored) {
  disk::ChunkCounts counts(pool_, sharing_.budget, stored.shapes);
  const auto count_if_there = [&](RowId id) {
    if (table[id].is(Moment::now)) count_chunks(counts, table[id], 1);
  };
  for (const auto& logged : table.logged()) {
    count_chunks(counts, logged.before, -1);
    count_if_there(logged.id);
  }
  for (const RowId id : table.created()) count_if_there(id);
  changeset_.change(stored.chunks, counts.changes(before_, stored.chunks));
}

void TableChanges::count_chunks_of_tuples(store::TupleTable& table, disk::StoredTable& stored) {
  disk::ChunkCounts counts(pool_, sharing_.budget, {});
  const auto counting = [&](int change) {
    return [&, change](const Value* tuple) {
      for (const Value value : std::span(tuple, table.width())) counts.count(value, change);
      return true;
    };
  };
  table.for_each_removed(store::TupleTable::Since::commit, counting(-1));
  table.for_each_added(store::TupleTable::Since::commit, counting(1));
  changeset_.change(stored.chunks, counts.changes(before_, stored.chunks));
}

disk::CollectionId TableChanges::add_index(FactTable& table, const Path& path, const disk::StoredTable& stored) {
  std::vector<RowId> rows;
  table.for_each(Moment::now, [&](RowId id) {
    rows.push_back(id);
    return true;
  });
  const auto work = [&](std::size_t first, std::size_t end, Batches& batches) {
    RecordWriter writer(pool_, sharing_.budget, stored);
    for (const RowId id : std::span(rows).subspan(first, end - first)) {
      const std::uint64_t order = writer.address_of(table[id].identity()).order;
      for (const std::uint64_t entry : writer.entries(path, table[id], order)) batches.indexes.front().insert(entry);
    }
  };
  auto id = disk::CollectionId::none;
  changeset_.change(id, std::move(sharing_.gather({rows.size(), rows.size(), 1}, work).indexes.front()));
  return id;
}

bool TableChanges::add_tuples(Kind& kind, bool reindex, disk::StoredTable& stored) {
  constexpr std::size_t kTuplesWorthAChange = 8;
  constexpr std::size_t kFewChanges = 256;
  constexpr auto kCommit = store::TupleTable::Since::commit;
  store::TupleTable& table = kind.tuples->table;
  stored.other_columns.resize(table.width() - 1);
  const store::Columns wanted = columns_to_store(*kind.tuples, kind.join_paths);
  const bool lacks_columns = reindex && (wanted & ~stored_columns(stored)) != 0;
  const std::size_t changes = table.added_count(kCommit) + table.removed_count(kCommit);
  if (changes == 0 && !lacks_columns) return false;
  if (stored.has_chunks) count_chunks_of_tuples(table, stored);

  const bool was_empty = table.added_count(kCommit) == table.size() && table.removed_count(kCommit) == 0;
  if (!lacks_columns && !was_empty && (changes * kTuplesWorthAChange < table.size() || changes < kFewChanges)) {
    store::for_each_column(stored_columns(stored), [&](unsigned column) {
      changeset_.change(stored.groups_of(column),
                        rewrite_parts(pool_, table, column, before_, stored, sharing_.budget));
    });
    return true;
  }
  for (unsigned column = 0; column < table.width(); ++column) {
    changeset_.destroy(std::exchange(stored.groups_of(column), disk::CollectionId::none));
  }
  write_tuples(pool_, table, stored, wanted, sharing_, [&](unsigned column, disk::RecordBatch batch) {
    changeset_.change(stored.groups_of(column), std::move(batch));
  });
  return true;
}

}  // namespace jertl::engine
