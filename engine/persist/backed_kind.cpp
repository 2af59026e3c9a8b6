// Keeps a table's catalog entry in step with its rows and with the paths that the rules join on.
#include "engine/persist/backed_kind.hpp"

#include <algorithm>

namespace jertl::engine {

using StoredForm = disk::StoredTable::Form;

BackedKind::BackedKind(Kind& kind, Loader& loader)
    : kind_(kind), loader_(loader), rows_(loader, entry_.stored, entry_.paths), tuples_(loader, entry_.stored) {}

void BackedKind::reset(std::optional<disk::StoredTable> stored) {
  entry_ = {};
  if (stored) {
    const unsigned width = stored->form == StoredForm::tuples ? stored->width() : 0;
    disk::require_sound(width == (kind_.tuples ? kind_.tuples->form().width : 0), "a table has the wrong form");
    for (const disk::StoredIndex& index : stored->indexes)
      entry_.paths.push_back(decode_path(loader_.pool, index.path));
    entry_.stored = std::move(*stored);
    entry_.in_catalog = true;
  }
  attached_ = true;
  if (kind_.tuples) {
    tuples_.forget();
    kind_.tuples->table.attach(tuples_);
    kind_.tuples->table.forget();
  } else {
    rows_.forget();
    kind_.rows.reset(&rows_, entry_.stored.count, entry_.stored.form == StoredForm::keyed_rows);
  }
}

std::optional<BackedKind::Entry> BackedKind::prepare(bool reindex, TableChanges& changes, disk::Changeset& changeset) {
  // An empty table keeps its collections until the rules change, since it is likely to fill again.
  if (kind_.size() == 0 && (reindex || !entry_.in_catalog)) {
    if (!entry_.in_catalog) return std::nullopt;
    changeset.erase(entry_.stored);
    return Entry{};
  }

  Entry next = entry_;
  next.in_catalog = true;
  next.stored.name = kind_.name;
  next.stored.count = kind_.size();
  if (entry_.stored.count == 0) choose_encoding(next.stored);
  bool differs = false;
  if (kind_.tuples) {
    next.stored.form = StoredForm::tuples;
    differs = changes.add_tuples(kind_, reindex, next.stored);
  } else {
    next.stored.form = kind_.rows.keyed() ? StoredForm::keyed_rows : StoredForm::rows;
    if (reindex) differs = drop_unused_indexes(next, changeset);
    // They start empty, and are filled along with the rows.
    if (entry_.stored.count == 0) differs |= add_missing_indexes(next, changes);
    if (kind_.in_transaction) differs |= changes.add_rows(kind_.rows, next.paths, next.stored);
    if (reindex) differs |= add_missing_indexes(next, changes);
  }
  if (!differs) return std::nullopt;
  changeset.put(next.stored);
  return next;
}

void BackedKind::adopt(Entry entry) {
  if (entry.stored.shapes != entry_.stored.shapes || entry.stored.has_chunks != entry_.stored.has_chunks) {
    rows_.forget();
    tuples_.forget();
  }
  entry_ = std::move(entry);
  if (std::exchange(attached_, true)) return;
  if (kind_.tuples) {
    kind_.tuples->table.attach(tuples_);
  } else {
    kind_.rows.back_with(&rows_);
  }
}

// Neighbours are the likeliest to hold the same value, so rows are taken in runs.
std::vector<Value> BackedKind::sample() const {
  constexpr std::size_t kRuns = 32;
  constexpr std::size_t kRun = 8;
  std::vector<Value> values;
  if (kind_.tuples) {
    const unsigned width = kind_.tuples->form().width;
    kind_.tuples->table.for_each(Moment::now, [&](const Value* tuple) {
      values.insert(values.end(), tuple, tuple + width);
      return values.size() < kRuns * kRun * width;
    });
    return values;
  }
  const auto created = kind_.rows.created();
  for (std::size_t first = 0; first < created.size(); first += std::max(kRun, created.size() / kRuns)) {
    for (const RowId row : created.subspan(first, std::min(kRun, created.size() - first))) {
      values.push_back(kind_.rows[row].value);
    }
  }
  return values;
}

void BackedKind::choose_encoding(disk::StoredTable& stored) const {
  const std::vector<Value> values = sample();
  if (!kind_.tuples) stored.shapes = disk::commonest_shapes(loader_.pool, values);
  if (stored.has_chunks) return;
  disk::ChunkCounts counts(loader_.pool, loader_.budget, stored.shapes);
  for (const Value value : values) counts.count(value, 1);
  stored.has_chunks = counts.saves_room();
}

bool BackedKind::drop_unused_indexes(Entry& next, disk::Changeset& changeset) const {
  const std::size_t before = next.paths.size();
  for (auto index = std::ssize(next.paths) - 1; index >= 0; --index) {
    if (std::ranges::count(kind_.join_paths, next.paths[index]) != 0) continue;
    changeset.destroy(next.stored.indexes[index].entries);
    next.paths.erase(next.paths.begin() + index);
    next.stored.indexes.erase(next.stored.indexes.begin() + index);
  }
  return next.paths.size() != before;
}

bool BackedKind::add_missing_indexes(Entry& next, TableChanges& changes) const {
  const std::size_t before = next.paths.size();
  for (const Path& path : kind_.join_paths) {
    if (std::ranges::count(next.paths, path) != 0) continue;
    const auto entries =
        entry_.stored.count == 0 ? disk::CollectionId::none : changes.add_index(kind_.rows, path, next.stored);
    next.stored.indexes.push_back({encode_path(loader_.pool, loader_.budget, path), entries});
    next.paths.push_back(path);
  }
  return next.paths.size() != before;
}

}  // namespace jertl::engine
