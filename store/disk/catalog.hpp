// What a store says of itself: its format, its clock, and where each table's collections are.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "store/base/budget.hpp"
#include "store/disk/codec/shape_codes.hpp"
#include "store/disk/collections/collection.hpp"

namespace jertl::store::disk {

inline constexpr std::uint64_t kFormatVersion = 2;
inline constexpr BlockKey kHeadKey{0, 0};
inline constexpr CollectionId kCatalogCollection{1};

struct Head {
  std::uint64_t clock = 0;
  std::uint64_t next_collection = 2;
  /// Each format is a part of the next, so a commit raises it and changes nothing else.
  std::uint64_t version = kFormatVersion;
};

struct StoredIndex {
  std::string path;  // an encoded value
  CollectionId entries = CollectionId::none;
};

struct StoredTable {
  enum class Form : std::uint8_t { rows, keyed_rows, tuples };

  std::string name;
  Form form = Form::rows;
  std::uint64_t count = 0;
  CollectionId primary = CollectionId::none;  // its rows, or its tuples grouped by column 0
  std::vector<CollectionId> other_columns;    // its tuples grouped by each further column, or none
  KnownShapes shapes;                         // of its rows, and fixed while it has any
  std::vector<StoredIndex> indexes;
  bool has_chunks = false;  // likewise fixed while it has any facts
  CollectionId chunks = CollectionId::none;

  // Of a table of tuples.
  unsigned width() const { return static_cast<unsigned>(other_columns.size()) + 1; }
  CollectionId groups_of(unsigned column) const { return column == 0 ? primary : other_columns[column - 1]; }
  CollectionId& groups_of(unsigned column) { return column == 0 ? primary : other_columns[column - 1]; }
};

/// Throws StoreFault for a newer format. A store not yet made has the default head and no tables.
Head read_head(Snapshot& snapshot);
std::vector<StoredTable> read_tables(Snapshot& snapshot);
/// Throws StoreFault unless every page is sound, and every block is in its place and passes its checksum.
void check_blocks(Snapshot& snapshot, Budget& budget);

void write_head(const Head& head, BlockWriter& writer);
/// Each changes one entry of kCatalogCollection.
void put_table(const StoredTable& table, RecordBatch& catalog);
void erase_table(const std::string& name, RecordBatch& catalog);

}  // namespace jertl::store::disk
