// Two multisets are compared by the sums of their members' hashes, which needs neither sorting nor room.
#include "engine/upkeep/table_check.hpp"

#include <fmt/core.h>

#include "engine/upkeep/table_scan.hpp"

namespace jertl::engine {
namespace {

struct MultisetDigest {
  void add(std::uint64_t member, std::uint64_t partner = 0) {
    ++count;
    sum += disk::stable_hash({reinterpret_cast<const char*>(&member), sizeof member}, partner);
  }

  std::uint64_t count = 0;
  std::uint64_t sum = 0;

  friend bool operator==(const MultisetDigest&, const MultisetDigest&) = default;
};

class TableCheck {
 public:
  TableCheck(disk::Snapshot& snapshot, TableScan& scan, const disk::StoredTable& table)
      : snapshot_(snapshot), scan_(scan), table_(table), writer_(scan.pool()) {}

  void check_rows() {
    std::vector<Path> paths;
    for (const disk::StoredIndex& index : table_.indexes) paths.push_back(decode_path(scan_.pool(), index.path));
    std::vector<MultisetDigest> expected(paths.size());
    std::uint64_t count = 0;
    scan_.rows(table_.primary, [&](const disk::Record& record, const Row& row) {
      check_address(record, row.identity(), count++ == 0);
      require(row.key.is_none() == (table_.form == disk::StoredTable::Form::rows), "facts with and without keys");
      for (std::size_t index = 0; index < paths.size(); ++index) {
        for (const std::uint64_t entry : writer_.entries(paths[index], row, record.order)) expected[index].add(entry);
      }
    });
    require(count == table_.count, "the wrong number of facts");
    for (std::size_t index = 0; index < paths.size(); ++index) {
      require(digest_index(table_.indexes[index].entries) == expected[index], "an index that differs from its facts");
    }
  }

  void check_pairs() {
    const MultisetDigest pairs = digest_groups(table_.primary, false);
    require(pairs.count == table_.count, "the wrong number of facts");
    require(pairs == digest_groups(table_.turned, true), "different facts in its two directions");
  }

 private:
  void require(bool sound, std::string_view symptom) const {
    if (!sound) disk::throw_damaged(fmt::format("the table `{}` has {}", table_.name, symptom));
  }

  void check_address(const disk::Record& record, Value identity, bool is_first) {
    const Address address = writer_.address_of(identity);
    const std::pair place(record.order, record.identity);
    require(place == std::pair(address.order, address.identity) && (is_first || previous_ < place),
            "a fact out of its place");
    previous_ = place;
  }

  MultisetDigest digest_index(disk::CollectionId id) {
    MultisetDigest digest;
    std::uint64_t previous = 0;
    disk::read_all(snapshot_, {id, disk::Layout::bare}, [&](const disk::Record& entry) {
      require(std::exchange(previous, entry.order) <= entry.order, "an index that is out of order");
      digest.add(entry.order);
    });
    return digest;
  }

  MultisetDigest digest_groups(disk::CollectionId id, bool turned) {
    MultisetDigest digest;
    scan_.groups(id, [&](const disk::Record& record, Value key, std::span<const Value> members) {
      check_address(record, key, digest.count == 0);
      for (const Value member : members) {
        const std::uint64_t order = writer_.address_of(member).order;
        digest.add(turned ? order : record.order, turned ? record.order : order);
      }
    });
    return digest;
  }

  disk::Snapshot& snapshot_;
  TableScan& scan_;
  const disk::StoredTable& table_;
  RecordWriter writer_;
  std::pair<std::uint64_t, disk::Bytes> previous_;
};

}  // namespace

void check_tables(disk::Snapshot& snapshot, store::Watch& watch, std::size_t max_depth) {
  TableScan scan(snapshot, watch, max_depth);
  for (const disk::StoredTable& table : disk::read_tables(snapshot)) {
    TableCheck check(snapshot, scan, table);
    if (table.form == disk::StoredTable::Form::pairs) {
      check.check_pairs();
    } else {
      check.check_rows();
    }
  }
}

}  // namespace jertl::engine
