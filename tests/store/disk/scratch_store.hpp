// A store in a temporary folder, with one table whose records a map mirrors.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "store/disk/changeset.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::store::disk::testing {

/// From order and identity to payload. In a change, an empty payload erases.
using Records = std::map<std::pair<std::uint64_t, std::string>, std::string>;

inline StoredTable only_table(Snapshot& snapshot) {
  read_head(snapshot);
  const std::vector<StoredTable> tables = read_tables(snapshot);
  return tables.empty() ? StoredTable{.name = "table"} : tables.front();
}

inline Version commit_records(Database& database, const Records& change) {
  const Budget budget;
  Transaction transaction(database, budget);
  Changeset changeset(read_head(transaction.snapshot()));
  StoredTable table = only_table(transaction.snapshot());
  RecordBatch batch;
  for (const auto& [address, payload] : change) batch.put(address.first, address.second, payload);
  batch.sort();
  changeset.change(table.primary, std::move(batch));
  changeset.put(table);
  return changeset.commit(transaction, budget);
}

inline Records records_in(Snapshot& snapshot, std::uint64_t low = 0, std::uint64_t high = kLastOrder) {
  Records records;
  read_range(snapshot, {only_table(snapshot).primary, Layout::identified}, low, high, [&](const Record& record) {
    const auto place = records.emplace(std::pair(record.order, record.identity), record.payload);
    if (!place.second || std::next(place.first) != records.end()) throw std::logic_error("records are out of order");
    return true;
  });
  return records;
}

inline Records records_in(const std::string& folder) {
  Snapshot snapshot = Database(folder, Database::IfMissing::refuse).read();
  return records_in(snapshot);
}

inline void mirror(const Records& change, Records& model) {
  for (const auto& [address, payload] : change) {
    if (payload.empty()) {
      model.erase(address);
    } else {
      model[address] = payload;
    }
  }
}

/// Records numbered from `first` up to `end`, spread by their hashes.
inline Records numbered(int first, int end, const std::string& payload) {
  Records records;
  for (int number = first; number < end; ++number) {
    const std::string identity = std::to_string(number);
    records[{stable_hash(identity), identity}] = payload;
  }
  return records;
}

}  // namespace jertl::store::disk::testing
