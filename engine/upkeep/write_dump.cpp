// Writes a header, then each table's name followed by its rows or groups, then a checksum.
#include <algorithm>
#include <exception>
#include <ostream>

#include "engine/upkeep/dump.hpp"
#include "engine/upkeep/table_scan.hpp"
#include "store/json/json_writer.hpp"

namespace jertl::engine {
namespace {

struct DumpOutputFailed : std::exception {};

class DumpWriter {
 public:
  DumpWriter(TableScan& scan, std::ostream& out) : scan_(scan), pool_(scan.pool()), out_(out), checksum_(pool_) {}

  void write_header(const disk::Head& head) {
    write_line({{"jertl_dump", Value::small(kDumpVersion)}, {"clock", pool_.integer(head.clock)}});
  }

  void write_table(const disk::StoredTable& table) {
    std::vector<Value> paths;
    for (const disk::StoredIndex& index : table.indexes) {
      paths.push_back(path_to_value(pool_, decode_path(pool_, index.path)));
    }
    write_line({{"table", pool_.string(table.name)}, {"indexes", pool_.array(paths)}});
    if (table.form != disk::StoredTable::Form::pairs) {
      return scan_.rows(table.primary, [&](const disk::Record& /*record*/, const Row& row) { write_row(row); });
    }
    scan_.groups(table.primary, [&](const disk::Record& /*record*/, Value key, std::span<const Value> members) {
      write_line({{"first", key}, {"seconds", pool_.array(members)}});
    });
  }

  void write_trailer() { write_line({{"checksum", pool_.string(checksum_.text())}}); }

 private:
  void write_row(const Row& row) {
    write_line({{"value", row.value},
                {"key", row.key},
                {"given", Value::boolean(row.is_given())},
                {"origin", row.origin},
                {"supports", pool_.integer(row.supports)},
                {"recency", pool_.integer(row.recency)}});
  }

  /// Leaves out the fields that are none().
  void write_line(std::initializer_list<std::pair<std::string_view, Value>> fields) {
    keys_.clear();
    values_.clear();
    for (const auto& [name, value] : fields) {
      if (value.is_none()) continue;
      keys_.push_back(pool_.string(name));
      values_.push_back(value);
    }
    const Value line = pool_.object(keys_, values_);
    checksum_.add(line);
    text_.clear();
    store::append_json(text_, pool_, line);
    text_ += '\n';
    if (!(out_ << text_)) throw DumpOutputFailed();
  }

  TableScan& scan_;
  Pool& pool_;
  std::ostream& out_;
  DumpChecksum checksum_;
  std::vector<Value> keys_, values_;
  std::string text_;
};

}  // namespace

void write_dump(disk::Snapshot& snapshot, std::ostream& out, store::Watch& watch, std::size_t max_depth) {
  const disk::Head head = disk::read_head(snapshot);
  std::vector<disk::StoredTable> tables = disk::read_tables(snapshot);
  std::ranges::sort(tables, {}, &disk::StoredTable::name);
  TableScan scan(snapshot, watch, max_depth + kDumpLineDepth);
  DumpWriter writer(scan, out);
  try {
    writer.write_header(head);
    for (const disk::StoredTable& table : tables) {
      if (table.count != 0) writer.write_table(table);
    }
    writer.write_trailer();
  } catch (const DumpOutputFailed&) {
    return;  // the stream tells its owner
  }
}

}  // namespace jertl::engine
