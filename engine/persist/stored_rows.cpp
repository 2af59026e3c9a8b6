// A question costs a block or two. Once a transaction has asked so many that a scan would have been cheaper, and the
// table fits in memory with ease, all of it is loaded and the questions stop.
#include "engine/persist/stored_rows.hpp"

#include <algorithm>

namespace jertl::engine {

void StoredRows::admit(FactTable& table, const disk::Record& record) {
  loader_.count(record);
  ++rows_seen_;
  bytes_seen_ += record.stored.size();
  table.admit(loader_.reader.row(record));
}

bool StoredRows::better_to_load_all(std::size_t more_reads) {
  constexpr std::size_t kRowsWorthOneRead = 6;
  constexpr std::size_t kBytesForEachRow = 128;  // in the table, its indexes and the pool
  constexpr std::size_t kShareOfMemory = 8;
  if (std::exchange(transaction_, loader_.transaction()) != loader_.transaction()) reads_ = 0;
  reads_ += more_reads;
  loader_.watch.tick(more_reads * kRowsWorthOneRead * kRowsWorthOneRead);
  if (rows_seen_ == 0 || reads_ * kRowsWorthOneRead < stored_.count) return false;
  const std::size_t row_size = kBytesForEachRow + 2 * bytes_seen_ / rows_seen_;
  return stored_.count < loader_.watch.max_memory() / kShareOfMemory / row_size;
}

void StoredRows::load(FactTable& table, Value identity) {
  if (better_to_load_all(1)) return load_all(table);
  const Address address = loader_.writer.address_of(identity);
  disk::read_one(loader_.snapshot(), stored_.primary, address.order, address.identity,
                 [&](const disk::Record& record) { admit(table, record); });
}

void StoredRows::load_at(FactTable& table, std::span<const Path> paths, std::span<const Value> keys) {
  std::vector<Range> ranges;
  for (std::size_t at = 0; at < paths.size(); ++at) {
    const auto index = static_cast<std::size_t>(std::ranges::find(paths_, paths[at]) - paths_.begin());
    if (index == paths_.size()) continue;
    ranges.emplace_back(stored_.indexes[index].entries, loader_.writer.first_entry(keys[at]));
    if (loaded_.contains(ranges.back())) return;
  }
  if (ranges.empty()) return load_all(table);

  // Any one range holds all that is asked for. Raising the bound in steps finds a short one without reading a long one.
  constexpr std::size_t kFirstBound = 4;
  for (std::size_t most = ranges.size() == 1 ? stored_.count + 1 : kFirstBound;; most *= kFirstBound) {
    for (const Range& range : ranges) {
      const auto entries = entries_in(range, most);
      if (!entries) continue;
      if (better_to_load_all(1 + entries->size())) return load_all(table);
      load_entries(table, *entries);
      // Keys that are asked for and never found must not add up for ever.
      constexpr std::size_t kSpareRanges = 4096;
      if (loaded_.size() > kSpareRanges + paths_.size() * stored_.count) loaded_.clear();
      loaded_.insert(range);
      return;
    }
  }
}

/// The distinct entries, or nothing if there are more than `most`.
std::optional<std::vector<std::uint64_t>> StoredRows::entries_in(Range range, std::size_t most) {
  std::vector<std::uint64_t> entries;
  const bool whole = disk::read_range(loader_.snapshot(), {range.first, disk::Layout::bare}, range.second,
                                      range.second | kLowHalf, [&](const disk::Record& entry) {
                                        if (entries.empty() || entries.back() != entry.order) {
                                          entries.push_back(entry.order);
                                        }
                                        return entries.size() <= most;
                                      });
  return whole ? std::optional(std::move(entries)) : std::nullopt;
}

void StoredRows::load_entries(FactTable& table, std::span<const std::uint64_t> entries) {
  for (const std::uint64_t entry : entries) {
    disk::read_range(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, entry << 32,
                     entry << 32 | kLowHalf, [&](const disk::Record& record) {
                       admit(table, record);
                       return true;
                     });
  }
}

void StoredRows::load_all(FactTable& table) {
  std::size_t count = 0;
  disk::read_all(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, [&](const disk::Record& record) {
    admit(table, record);
    ++count;
  });
  disk::require_sound(count == stored_.count, "a table has the wrong number of facts");
  table.mark_complete();
  forget();
}

}  // namespace jertl::engine
