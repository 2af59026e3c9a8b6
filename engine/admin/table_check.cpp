// Two multisets are compared by the sums of their members' hashes, which needs neither sorting nor room.
#include "engine/admin/table_check.hpp"

#include <fmt/core.h>

#include "engine/persist/table_scan.hpp"

namespace jertl::engine {
namespace {

struct MultisetDigest {
  void add(std::span<const std::uint64_t> member) {
    ++count;
    sum += disk::stable_hash({reinterpret_cast<const char*>(member.data()), member.size_bytes()});
  }
  void add(std::uint64_t member) { add({&member, 1}); }

  std::uint64_t count = 0;
  std::uint64_t sum = 0;

  friend bool operator==(const MultisetDigest&, const MultisetDigest&) = default;
};

class TableCheck {
 public:
  TableCheck(disk::Snapshot& snapshot, store::Budget& budget, const disk::StoredTable& table)
      : snapshot_(snapshot), scan_(snapshot, budget, table), table_(table), chunks_(scan_.pool, budget, table.shapes) {}

  void check_rows() {
    std::vector<Path> paths;
    for (const disk::StoredIndex& index : table_.indexes) paths.push_back(decode_path(scan_.pool, index.path));
    std::vector<MultisetDigest> expected(paths.size());
    std::uint64_t count = 0;
    std::pair<std::uint64_t, disk::Bytes> previous;
    scan_.rows([&](const disk::Record& record, const Row& row) {
      ++count;
      if (table_.has_chunks) count_chunks(chunks_, row, 1);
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

  void check_tuples() {
    const MultisetDigest tuples = digest_groups({table_.width(), 0});
    require(tuples.count == table_.count, "the wrong number of facts");
    store::for_each_column(stored_columns(table_) & ~store::column_bit(0), [&](unsigned column) {
      require(tuples == digest_groups({table_.width(), column}), "different facts in two of its directions");
    });
  }

  /// Call after one of the others.
  void check_chunks() { require(chunks_.are_stored(snapshot_, table_.chunks), "chunks that differ from its facts"); }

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

  MultisetDigest digest_groups(GroupedBy layout) {
    const auto hash_of = [this](Value value) { return scan_.writer.address_of(value).order; };
    MultisetDigest digest;
    std::vector<Value> members;
    scan_.groups(layout.column, [&](std::span<const disk::Record> parts) {
      std::uint64_t least = 0;
      for (const disk::Record& part : parts) {
        members.clear();
        const Value key = scan_.reader.part(part, members);
        const std::uint64_t key_hash = hash_of(key);
        require(high_half(key_hash) == high_half(part.order), kAstray);
        layout.for_each_tuple(key, members, [&](const Value* tuple) {
          std::array<std::uint64_t, store::kMostColumns> hashes;
          std::uint32_t member = layout.width == 1 ? high_half(hash_of(Value::null())) : 0;
          for (unsigned column = 0; column < layout.width; ++column) {
            if (table_.has_chunks && layout.column == 0) chunks_.count(tuple[column], 1);
            hashes[column] = column == layout.column ? key_hash : hash_of(tuple[column]);
            if (column != layout.column) member = fold_hash(member, high_half(hashes[column]));
          }
          require(least <= member && member <= (part.order & kLowHalf), kAstray);
          digest.add({hashes.data(), layout.width});
          return true;
        });
        least = (part.order & kLowHalf) + 1;
      }
    });
    return digest;
  }

  disk::Snapshot& snapshot_;
  TableScan scan_;
  const disk::StoredTable& table_;
  disk::ChunkCounts chunks_;
};

}  // namespace

void check_tables(disk::Snapshot& snapshot, store::Budget& budget) {
  for (const disk::StoredTable& table : disk::read_tables(snapshot)) {
    TableCheck check(snapshot, budget, table);
    if (table.form == disk::StoredTable::Form::tuples) {
      check.check_tuples();
    } else {
      check.check_rows();
    }
    check.check_chunks();
  }
}

}  // namespace jertl::engine
