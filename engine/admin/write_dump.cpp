// Writes a header, then each table's name followed by its rows or groups, then a checksum.
#include <algorithm>
#include <exception>
#include <ostream>

#include "engine/admin/dump.hpp"
#include "engine/persist/table_scan.hpp"
#include "engine/session/io/print.hpp"
#include "store/disk/damage.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

struct DumpOutputFailed : std::exception {};

/// Writes lines whose values are in one pool.
class DumpLines {
 public:
  DumpLines(Pool& pool, const store::Budget& budget, std::ostream& out, DumpChecksum& checksum)
      : pool_(pool), encoder_(pool, budget), out_(out), checksum_(checksum) {}

  /// Leaves out the fields that are none().
  void write(std::initializer_list<std::pair<std::string_view, Value>> fields) {
    keys_.clear();
    values_.clear();
    for (const auto& [name, value] : fields) {
      if (value.is_none()) continue;
      keys_.push_back(pool_.string(name));
      values_.push_back(value);
    }
    const Value line = pool_.object(keys_, values_);
    checksum_.add(encoder_, line);
    text_.clear();
    store::append_json(text_, pool_, line);
    text_ += '\n';
    if (!(out_ << text_)) throw DumpOutputFailed();
  }

 private:
  Pool& pool_;
  disk::Encoder encoder_;
  std::ostream& out_;
  DumpChecksum& checksum_;
  std::vector<Value> keys_, values_;
  std::string text_;
};

void dump_heading(const disk::StoredTable& table, Pool& pool, DumpLines& lines) {
  std::vector<Value> paths;
  for (const disk::StoredIndex& index : table.indexes)
    paths.push_back(path_to_value(pool, decode_path(pool, index.path)));
  if (table.width() > 2) {
    store::for_each_column(stored_columns(table),
                           [&](unsigned column) { paths.push_back(path_to_value(pool, column_index(column))); });
  }
  disk::Decoder decoder(pool, table.shapes);
  std::vector<Value> shapes;
  while (shapes.size() < table.shapes.size())
    shapes.push_back(pool.array(pool.keys(decoder.known_shape(shapes.size()))));
  lines.write({{"table", pool.string(table.name)},
               {"indexes", pool.array(paths)},
               {"shapes", pool.array(shapes)},
               {"chunks", table.has_chunks ? Value::boolean(true) : Value::none()}});
}

void dump_rows(TableScan& scan, DumpLines& lines) {
  scan.rows([&](const disk::Record& /*record*/, const Row& row) {
    lines.write({{"value", row.value},
                 {"key", row.key},
                 {"given", Value::boolean(row.is_given())},
                 {"origin", row.origin},
                 {"supports", scan.pool.integer(row.supports)},
                 {"recency", scan.pool.integer(row.recency)}});
  });
}

void sort_members(Pool& pool, unsigned width, std::vector<Value>& members) {
  if (width == 1) return sort_values(pool, members);
  disk::require_sound(members.size() % width == 0, "a record is malformed");
  std::vector<Value> arrays;
  for (std::size_t at = 0; at < members.size(); at += width) arrays.push_back(pool.array({&members[at], width}));
  sort_values(pool, arrays);
  for (auto out = members.begin(); const Value array : arrays) out = std::ranges::copy(pool.elements(array), out).out;
}

void dump_groups(TableScan& scan, unsigned member_width, DumpLines& lines) {
  const std::size_t most_in_a_line = std::size_t{1000} * member_width;
  std::vector<Value> members;
  scan.groups(0, [&](std::span<const disk::Record> parts) {
    Value key;
    members.clear();
    for (const disk::Record& part : parts) key = scan.reader.part(part, members);
    sort_members(scan.pool, member_width, members);
    for (std::size_t first = 0; first < members.size(); first += most_in_a_line) {
      const auto some = std::span(members).subspan(first, std::min(most_in_a_line, members.size() - first));
      lines.write({{"first", key}, {"seconds", scan.pool.array(some)}});
    }
  });
}

}  // namespace

void write_dump(disk::Snapshot& snapshot, std::ostream& out, store::Budget& budget) {
  const disk::Head head = disk::read_head(snapshot);
  std::vector<disk::StoredTable> tables = disk::read_tables(snapshot);
  std::ranges::sort(tables, {}, &disk::StoredTable::name);
  Pool pool;
  DumpChecksum checksum;
  DumpLines frame(pool, budget, out, checksum);
  try {
    frame.write({{"jertl_dump", pool.integer(head.version)}, {"clock", pool.integer(head.clock)}});
    for (const disk::StoredTable& table : tables) {
      if (table.count == 0) continue;
      TableScan scan(snapshot, budget, table);
      DumpLines lines(scan.pool, budget, out, checksum);
      dump_heading(table, scan.pool, lines);
      if (table.form == disk::StoredTable::Form::tuples) {
        dump_groups(scan, GroupedBy{table.width(), 0}.member_width(), lines);
      } else {
        dump_rows(scan, lines);
      }
    }
    frame.write({{"checksum", pool.string(checksum.text())}});
  } catch (const DumpOutputFailed&) {
    return;  // the stream tells its owner
  }
}

}  // namespace jertl::engine
