// Packs rows into blocks as they come, and writes the indexes and the catalog's entry at the end.
#include "engine/admin/table_builder.hpp"

#include "engine/persist/pair_changes.hpp"

namespace jertl::engine {

TableBuilder::TableBuilder(Store& store, Pool& pool, std::string name, const std::vector<Path>& paths,
                           disk::KnownShapes shapes)
    : store_(store),
      pool_(pool),
      kind_(pool, name, 0),
      table_{.name = std::move(name), .shapes = std::move(shapes)},
      writer_(pool, store.sharing.budget, table_.shapes),
      indexes_(paths.size()) {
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
  for (std::size_t index = 0; index < indexes_.size(); ++index) {
    for (const std::uint64_t entry : writer_.entries(kind_.join_paths[index], row, record.order)) {
      indexes_[index].insert(entry);
    }
  }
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
  if (holds_pairs()) {
    const auto [by_first, by_second] = write_pairs(pool_, kind_.pairs->table, store_.sharing);
    table_.form = disk::StoredTable::Form::pairs;
    table_.count = kind_.size();
    table_.primary = write_collection(by_first);
    table_.turned = write_collection(by_second);
  }
  disk::put_table(table_, store_.catalog);
}

}  // namespace jertl::engine
