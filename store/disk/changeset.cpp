// Hands out collection ids, and writes the head, the catalog and the collections in one transaction.
#include "store/disk/changeset.hpp"

#include <utility>

#include "store/base/budget.hpp"

namespace jertl::store::disk {

void Changeset::change(CollectionId& id, Batch batch) {
  if (std::visit([](const auto& edits) { return edits.empty(); }, batch)) return;
  const Age age = id == CollectionId::none ? Age::fresh : Age::stored;
  if (age == Age::fresh) id = CollectionId{head_.next_collection++};
  changes_.push_back({id, age, std::move(batch)});
}

void Changeset::destroy(CollectionId id) {
  if (id != CollectionId::none) destroyed_.push_back(id);
}

void Changeset::erase(const StoredTable& table) {
  erase_table(table.name, catalog_);
  destroy(table.primary);
  destroy(table.chunks);
  for (const CollectionId id : table.other_columns) destroy(id);
  for (const StoredIndex& index : table.indexes) destroy(index.entries);
}

Version Changeset::commit(Transaction& transaction, const Budget& budget) {
  catalog_.sort();
  return transaction.commit(budget, [&](BlockWriter& writer) {
    write_head(head_, writer);
    apply(writer, kCatalogCollection, writer.before().exists() ? Age::stored : Age::fresh, catalog_);
    for (const CollectionId id : destroyed_) disk::destroy(writer, id);
    for (const Change& change : changes_) {
      std::visit([&](const auto& batch) { apply(writer, change.id, change.age, batch); }, change.batch);
    }
    budget.check();
  });
}

}  // namespace jertl::store::disk
