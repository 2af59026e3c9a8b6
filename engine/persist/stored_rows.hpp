// Loads the rows of one FactTable from the store, as few as each question needs.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "engine/persist/loader.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

class StoredRows : public store::FactBacking {
 public:
  /// `stored` and `paths`, which has the path of each of its indexes, follow the commits. All three outlive it.
  StoredRows(Loader& loader, const disk::StoredTable& stored, const std::vector<Path>& paths)
      : loader_(loader), stored_(stored), paths_(paths) {}

  void load(FactTable& table, Value identity) override;
  void load_at(FactTable& table, std::span<const Path> paths, std::span<const Value> keys) override;
  void load_all(FactTable& table) override;
  void peek(const std::function<bool(const Row&)>& visit) override;

  /// Call when the table is reset, or its encoding changes.
  void forget();

 private:
  /// The entries of one index for one key; or with no index, the hash of a question.
  using Range = std::pair<disk::CollectionId, std::uint64_t>;

  TableCodec& codec();
  void load_without_index(FactTable& table, std::span<const Path> paths, std::span<const Value> keys);
  void remember(Range range);
  std::optional<std::vector<std::uint64_t>> entries_in(Range range, std::size_t most);
  void load_entries(FactTable& table, std::span<const std::uint64_t> entries);
  void admit(FactTable& table, const disk::Record& record);
  bool better_to_load_all(std::size_t more_reads);
  bool fits_with_ease();
  void follow_transaction();

  Loader& loader_;
  const disk::StoredTable& stored_;
  const std::vector<Path>& paths_;
  std::unique_ptr<TableCodec> codec_;
  std::set<Range> loaded_;

  std::uint64_t transaction_ = 0;
  std::size_t reads_ = 0;  // of single rows or ranges, in that transaction
  std::size_t scans_ = 0;
  std::size_t rows_seen_ = 0;
  std::size_t bytes_seen_ = 0;
};

}  // namespace jertl::engine
