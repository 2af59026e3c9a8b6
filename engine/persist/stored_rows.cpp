// A question costs a block or two. Once a transaction has asked so many that a scan would have been cheaper, and the
// table fits in memory with ease, all of it is loaded and the questions stop.
#include "engine/persist/stored_rows.hpp"

#include <algorithm>

#include "engine/memory/headroom.hpp"
#include "engine/persist/table_scan.hpp"

namespace jertl::engine {

void StoredRows::forget() {
  loaded_.clear();
  codec_.reset();
}

TableCodec& StoredRows::codec() {
  if (!codec_) codec_ = std::make_unique<TableCodec>(loader_, stored_);
  return *codec_;
}

void StoredRows::admit(FactTable& table, const disk::Record& record) {
  loader_.count(record);
  ++rows_seen_;
  bytes_seen_ += record.stored.size();
  std::optional<Headroom> headroom;
  if (stored_.name.find('$') != std::string::npos) headroom.emplace(loader_.pool);
  table.admit(codec().reader.row(record));
}

void StoredRows::follow_transaction() {
  if (std::exchange(transaction_, loader_.transaction()) != loader_.transaction()) reads_ = scans_ = 0;
}

bool StoredRows::fits_with_ease() {
  constexpr std::size_t kSample = 16;
  constexpr std::size_t kBytesForEachRow = 128;  // in the table, its indexes and the pool
  constexpr std::size_t kBytesForEachStoredByte = 3;
  constexpr std::size_t kShareOfMemory = 8;
  if (rows_seen_ < kSample) {
    disk::read_range(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, 0, disk::kLastOrder,
                     [&](const disk::Record& record) {
                       bytes_seen_ += record.stored.size();
                       return ++rows_seen_ < kSample;
                     });
  }
  const std::size_t row_size = kBytesForEachRow + kBytesForEachStoredByte * bytes_seen_ / (rows_seen_ + 1);
  return stored_.count < loader_.budget.max_memory() / kShareOfMemory / row_size;
}

bool StoredRows::better_to_load_all(std::size_t more_reads) {
  constexpr std::size_t kRowsWorthOneRead = 6;
  follow_transaction();
  reads_ += more_reads;
  loader_.budget.tick(more_reads * kRowsWorthOneRead * kRowsWorthOneRead);
  return reads_ * kRowsWorthOneRead >= stored_.count && fits_with_ease();
}

void StoredRows::load(FactTable& table, Value identity) {
  if (better_to_load_all(1)) return load_all(table);
  const Address address = codec().writer.address_of(identity);
  disk::read_one(loader_.snapshot(), stored_.primary, address.order, address.identity,
                 [&](const disk::Record& record) { admit(table, record); });
}

void StoredRows::load_at(FactTable& table, std::span<const Path> paths, std::span<const Value> keys) {
  std::vector<Range> ranges;
  for (std::size_t at = 0; at < paths.size(); ++at) {
    const auto index = static_cast<std::size_t>(std::ranges::find(paths_, paths[at]) - paths_.begin());
    if (index == paths_.size()) continue;
    ranges.emplace_back(stored_.indexes[index].entries, codec().writer.first_entry(keys[at]));
    if (loaded_.contains(ranges.back())) return;
  }
  if (ranges.empty()) return load_without_index(table, paths, keys);

  // Any one range holds all that is asked for. Raising the bound in steps finds a short one without reading a long one.
  constexpr std::size_t kFirstBound = 4;
  for (std::size_t most = ranges.size() == 1 ? stored_.count + 1 : kFirstBound;; most *= kFirstBound) {
    for (const Range& range : ranges) {
      const auto entries = entries_in(range, most);
      if (!entries) continue;
      if (better_to_load_all(1 + entries->size())) return load_all(table);
      load_entries(table, *entries);
      return remember(range);
    }
  }
}

void StoredRows::remember(Range range) {
  // Keys that are asked for and never found must not add up for ever.
  constexpr std::size_t kSpareRanges = 4096;
  if (loaded_.size() > kSpareRanges + paths_.size() * stored_.count) loaded_.clear();
  loaded_.insert(range);
}

/// A table that may not fit in memory is read through for each of the first few questions.
void StoredRows::load_without_index(FactTable& table, std::span<const Path> paths, std::span<const Value> keys) {
  constexpr std::size_t kMostScans = 3;
  if (fits_with_ease()) return load_all(table);
  TableScan scan(loader_.snapshot(), loader_.budget, stored_);
  std::vector<std::pair<Path, std::uint64_t>> wanted;
  Range question;
  for (std::size_t at = 0; at < paths.size(); ++at) {
    const std::string path = encode_path(loader_.pool, loader_.budget, paths[at]);
    wanted.emplace_back(decode_path(scan.pool, path), codec().writer.first_entry(keys[at]));
    question.second = disk::stable_hash(path, question.second ^ wanted.back().second);
  }
  if (loaded_.contains(question)) return;
  follow_transaction();
  if (++scans_ > kMostScans) return load_all(table);
  scan.rows([&](const disk::Record& record, const Row& row) {
    const auto has = [&](const auto& one) {
      return std::ranges::count(scan.writer.entries(one.first, row, 0), one.second) > 0;
    };
    if (std::ranges::all_of(wanted, has)) admit(table, record);
  });
  remember(question);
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

void StoredRows::peek(const std::function<bool(const Row&)>& visit) {
  if (stored_.count == 0) return;
  disk::read_range(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, 0, disk::kLastOrder,
                   [&](const disk::Record& record) { return visit(codec().reader.row(record)); });
}

void StoredRows::load_all(FactTable& table) {
  std::size_t count = 0;
  disk::read_all(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, [&](const disk::Record& record) {
    admit(table, record);
    ++count;
  });
  disk::require_sound(count == stored_.count, "a table has the wrong number of facts");
  table.mark_complete();
  loaded_.clear();
}

}  // namespace jertl::engine
