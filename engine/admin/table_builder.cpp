// Packs rows into blocks as they come, and writes the indexes and the catalog's entry at the end.
#include "engine/admin/table_builder.hpp"

#include "engine/admin/dump.hpp"
#include "engine/persist/tuple_changes.hpp"

namespace jertl::engine {

TableBuilder::TableBuilder(Store& store, Pool& pool, disk::StoredTable table, const std::vector<Path>& paths)
    : store_(store),
      pool_(pool),
      kind_(pool, domain_, table.name, 0),
      table_(std::move(table)),
      writer_(pool, store.sharing.budget, table_),
      chunks_(pool, store.sharing.budget, table_.shapes),
      indexes_(paths.size()) {
  if (holds_tuples()) {
    indexes_.clear();
    columns_ = columns_to_store(*kind_.tuples, {});
    for (unsigned column = 0; column < kind_.tuples->form().width; ++column) {
      if (std::ranges::count(paths, column_index(column)) > 0) columns_ |= store::column_bit(column);
    }
    return;
  }
  for (const Path& path : paths) {
    table_.indexes.push_back({encode_path(pool, store.sharing.budget, path)});
    kind_.join_paths.push_back(decode_path(pool, table_.indexes.back().path));  // which pins it
  }
}

bool TableBuilder::add_row(const Row& row) {
  const auto form = row.key.is_none() ? disk::StoredTable::Form::rows : disk::StoredTable::Form::keyed_rows;
  const disk::Record record = writer_.record_of(row);
  if (table_.count++ == 0) {
    table_.form = form;
    table_.primary = new_collection();
    rows_.emplace(store_.blocks, disk::Collection{table_.primary, disk::Layout::identified}, 0);
  }
  if (form != table_.form ||
      std::pair(record.order, record.identity) <= std::pair(last_.first, disk::Bytes(last_.second))) {
    return false;
  }
  last_.first = record.order;
  last_.second = record.identity;
  record_.clear();
  disk::write_record(record.order, record.identity, record.payload, record_);
  rows_->add(record_.bytes());
  if (table_.has_chunks) count_chunks(chunks_, row, 1);
  for (std::size_t index = 0; index < indexes_.size(); ++index) {
    for (const std::uint64_t entry : writer_.entries(kind_.join_paths[index], row, record.order)) {
      indexes_[index].insert(entry);
    }
  }
  return true;
}

bool TableBuilder::add_group(Value first, std::span<const Value> members) {
  const GroupedBy layout{kind_.tuples->form().width, 0};
  if (members.size() % layout.member_width() != 0) return false;
  layout.for_each_tuple(first, members, [&](const Value* tuple) {
    if (!kind_.tuples->table.insert(tuple)) return false;
    for (const Value value : std::span(tuple, table_.has_chunks ? layout.width : 0)) chunks_.count(value, 1);
    return true;
  });
  return true;
}

template <class Batch>
disk::CollectionId TableBuilder::write_collection(const Batch& batch) {
  if (batch.empty()) return disk::CollectionId::none;
  const disk::CollectionId id = new_collection();
  disk::apply(store_.blocks, id, disk::Age::fresh, batch);
  return id;
}

void TableBuilder::finish() {
  if (rows_) rows_->finish(disk::kLastOrder);
  for (std::size_t index = 0; index < indexes_.size(); ++index) {
    indexes_[index].sort();
    table_.indexes[index].entries = write_collection(std::exchange(indexes_[index], {}));
  }
  if (holds_tuples()) {
    table_.form = disk::StoredTable::Form::tuples;
    table_.count = kind_.size();
    table_.other_columns.resize(kind_.tuples->form().width - 1);
    write_tuples(pool_, kind_.tuples->table, table_, columns_, store_.sharing,
                 [this](unsigned column, const disk::RecordBatch& batch) {
                   table_.groups_of(column) = write_collection(batch);
                 });
  }
  table_.chunks = write_collection(chunks_.changes(store_.blocks.before(), disk::CollectionId::none));
  disk::put_table(table_, store_.catalog);
}

}  // namespace jertl::engine
