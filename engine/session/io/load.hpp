// Reads files of facts into a pool. Each call throws store::InputFault for input that is unreadable or past a limit.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/error.hpp"
#include "jertl/files.hpp"
#include "jertl/options.hpp"
#include "store/base/budget.hpp"
#include "store/formats/csv/table_reader.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine {

struct Record {
  store::Value kind;   // a string
  store::Value key;    // none() unless it came with the fact
  store::Value value;  // none() only for an envelope with a key and no value, which is good for removal alone
  std::size_t line;
};

struct Loaded {
  std::string name;  // of the file, for messages
  store::BigVector<Record> records;
  std::vector<Diagnostic> warnings;
  /// The kinds that the file names but has no records for.
  std::vector<store::Value> empty_kinds;
  bool is_table = false;
};

/// Whether it is read as CSV, TSV or a workbook.
bool is_table(const FactFile& file);
/// The file's name without its extension, and without `.gz`.
std::string stem_of(const std::filesystem::path& path);
store::BigIntegers big_integers_of(const Options& options);

/// The columns of a table follow `held`.
Loaded load_facts(store::Pool& pool, store::Budget& budget, const FactFile& file, const Options& options,
                  const store::FieldTypes& held = {});

/// Each JSON value in the file, whatever its extension. The records have no kind.
store::BigVector<Record> load_values(store::Pool& pool, store::Budget& budget, const std::filesystem::path& path,
                                     const Options& options);

/// The one JSON value in `text`, which starts at `place`.
store::Value parse_value(store::Pool& pool, store::Budget& budget, std::string_view text, const Location& place,
                         std::size_t max_depth, const Options& options);

/// Whether rules could write `name` as a kind. Hidden kinds have names for which this is false.
bool is_kind_name(std::string_view name);

}  // namespace jertl::engine
