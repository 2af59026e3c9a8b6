// The head is one block. The tables are a collection, so that a commit rewrites only the entries that it changes.
#include "store/disk/catalog.hpp"

#include <fmt/core.h>

namespace jertl::store::disk {
namespace {

constexpr Bytes kStoreMagic = "jertl.db";
/// Stands for tuples that are not pairs, whose entry says how many columns they have.
constexpr std::uint8_t kWideForm = 3;
/// Is added to the form.
constexpr std::uint8_t kHasChunks = 16;

StoredTable parse_table(const Record& record) {
  ByteReader in(record.payload);
  const std::uint8_t first = in.byte();
  const auto form = static_cast<std::uint8_t>(first & ~kHasChunks);
  require_sound(form <= kWideForm, "a table is of no known form");
  StoredTable table{std::string(record.identity), std::min(StoredTable::Form{form}, StoredTable::Form::tuples)};
  table.has_chunks = (first & kHasChunks) != 0;
  if (table.has_chunks) table.chunks = CollectionId{in.varint()};
  table.count = in.varint();
  table.primary = CollectionId{in.varint()};
  for (std::uint64_t left = form == kWideForm ? in.varint() : 1; left > 0; --left) {
    table.other_columns.push_back(CollectionId{in.varint()});
  }
  if (table.form != StoredTable::Form::tuples) table.other_columns.clear();
  for (std::uint64_t left = in.varint(); left > 0; --left) {
    table.shapes.push_back({std::string(in.counted()), std::string(in.counted())});
  }
  while (!in.done()) table.indexes.push_back({std::string(in.counted()), CollectionId{in.varint()}});
  return table;
}

}  // namespace

Head read_head(Snapshot& snapshot) {
  if (!snapshot.exists()) return {};
  const Block block = snapshot.seek(kHeadKey);
  require_sound(block.key == kHeadKey && block.bytes.starts_with(kStoreMagic), "its head is missing");
  ByteReader in(block.bytes.substr(kStoreMagic.size()));
  const std::uint64_t version = in.word();
  if (version == 0 || version > kFormatVersion) {
    throw StoreFault(
        fmt::format("the store has format version {}, and this jertl reads up to version {}; use a newer jertl",
                    version, kFormatVersion));
  }
  return {.clock = in.word(), .next_collection = in.word(), .version = version};
}

std::vector<StoredTable> read_tables(Snapshot& snapshot) {
  std::vector<StoredTable> tables;
  if (!snapshot.exists()) return tables;
  read_all(snapshot, {kCatalogCollection, Layout::identified},
           [&](const Record& record) { tables.push_back(parse_table(record)); });
  return tables;
}

void check_blocks(Snapshot& snapshot, Budget& budget) {
  snapshot.audit().everything();
  read_head(snapshot);
  const auto pass = [&](const Record& /*record*/) { budget.tick(); };
  for (const StoredTable& table : read_tables(snapshot)) {
    read_all(snapshot, {table.primary, Layout::identified}, pass);
    read_all(snapshot, {table.chunks, Layout::identified}, pass);
    for (const CollectionId id : table.other_columns) read_all(snapshot, {id, Layout::identified}, pass);
    for (const StoredIndex& index : table.indexes) read_all(snapshot, {index.entries, Layout::bare}, pass);
  }
}

void write_head(const Head& head, BlockWriter& writer) {
  ByteWriter out;
  out.raw(kStoreMagic);
  out.word(head.version);
  out.word(head.clock);
  out.word(head.next_collection);
  writer.put(kHeadKey, out.bytes());
}

void put_table(const StoredTable& table, RecordBatch& catalog) {
  ByteWriter out;
  const bool has_tuples = table.form == StoredTable::Form::tuples;
  const bool is_wide = has_tuples && table.width() != 2;
  const std::uint8_t form = is_wide ? kWideForm : static_cast<std::uint8_t>(table.form);
  out.byte(table.has_chunks ? form | kHasChunks : form);
  if (table.has_chunks) out.varint(static_cast<std::uint64_t>(table.chunks));
  out.varint(table.count);
  out.varint(static_cast<std::uint64_t>(table.primary));
  if (is_wide || !has_tuples) out.varint(table.other_columns.size());
  for (const CollectionId id : table.other_columns) out.varint(static_cast<std::uint64_t>(id));
  out.varint(table.shapes.size());
  for (const ShapeCode& shape : table.shapes) {
    out.counted(shape.keys);
    out.counted(shape.order);
  }
  for (const StoredIndex& index : table.indexes) {
    out.counted(index.path);
    out.varint(static_cast<std::uint64_t>(index.entries));
  }
  catalog.put(stable_hash(table.name), table.name, out.bytes());
}

void erase_table(const std::string& name, RecordBatch& catalog) { catalog.erase(stable_hash(name), name); }

}  // namespace jertl::store::disk
