// Two multisets are compared by the sums of their members' hashes, which needs neither sorting nor room.
#include "engine/admin/table_check.hpp"

#include <fmt/core.h>

#include "engine/persist/table_scan.hpp"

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
  TableCheck(disk::Snapshot& snapshot, store::Budget& budget, const disk::StoredTable& table)
      : snapshot_(snapshot), scan_(snapshot, budget, table), table_(table) {}

  void check_rows() {
    std::vector<Path> paths;
    for (const disk::StoredIndex& index : table_.indexes) paths.push_back(decode_path(scan_.pool, index.path));
    std::vector<MultisetDigest> expected(paths.size());
    std::uint64_t count = 0;
    std::pair<std::uint64_t, disk::Bytes> previous;
    scan_.rows([&](const disk::Record& record, const Row& row) {
      ++count;
      const Address address = scan_.writer.address_of(row.identity());
      const std::pair place(record.order, record.identity);
      require(place == std::pair(address.order, address.identity) && std::exchange(previous, place) < place, kAstray);
      require(row.key.is_none() == (table_.form == disk::StoredTable::Form::rows), "facts with and without keys");
      for (std::size_t index = 0; index < paths.size(); ++index) {
        for (const std::uint64_t entry : scan_.writer.entries(paths[index], row, record.order))
          expected[index].add(entry);
      }
    });
    require(count == table_.count, "the wrong number of facts");
    for (std::size_t index = 0; index < paths.size(); ++index) {
      require(digest_index(table_.indexes[index].entries) == expected[index], "an index that differs from its facts");
    }
  }

  void check_pairs() {
    const MultisetDigest pairs = digest_groups(0);
    require(pairs.count == table_.count, "the wrong number of facts");
    require(pairs == digest_groups(1), "different facts in its two directions");
  }

 private:
  static constexpr std::string_view kAstray = "a fact out of its place";

  void require(bool sound, std::string_view symptom) const {
    if (!sound) disk::throw_damaged(fmt::format("the table `{}` has {}", table_.name, symptom));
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

  MultisetDigest digest_groups(int column) {
    MultisetDigest digest;
    std::vector<Value> members;
    scan_.groups(column, [&](std::span<const disk::Record> parts) {
      std::uint64_t least = 0;
      for (const disk::Record& part : parts) {
        members.clear();
        const std::uint64_t key = scan_.writer.address_of(scan_.reader.part(part, members)).order;
        require(high_half(key) == high_half(part.order), kAstray);
        for (const Value member : members) {
          const std::uint64_t hash = scan_.writer.address_of(member).order;
          require(least <= high_half(hash) && high_half(hash) <= (part.order & kLowHalf), kAstray);
          digest.add(column == 0 ? key : hash, column == 0 ? hash : key);
        }
        least = (part.order & kLowHalf) + 1;
      }
    });
    return digest;
  }

  disk::Snapshot& snapshot_;
  TableScan scan_;
  const disk::StoredTable& table_;
};

}  // namespace

void check_tables(disk::Snapshot& snapshot, store::Budget& budget) {
  for (const disk::StoredTable& table : disk::read_tables(snapshot)) {
    TableCheck check(snapshot, budget, table);
    if (table.form == disk::StoredTable::Form::pairs) {
      check.check_pairs();
    } else {
      check.check_rows();
    }
  }
}

}  // namespace jertl::engine
