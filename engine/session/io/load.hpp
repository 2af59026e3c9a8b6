// Reads files of facts into a pool. Each call throws store::InputFault for input that is unreadable or past a limit.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/error.hpp"
#include "jertl/files.hpp"
#include "store/base/budget.hpp"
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

/// `threads` of 0 is the cores at hand. The result does not depend on it.
Loaded load_facts(store::Pool& pool, store::Budget& budget, const FactFile& file, unsigned threads,
                  std::size_t max_depth);

/// Each JSON value in the file, whatever its extension. The records have no kind.
store::BigVector<Record> load_values(store::Pool& pool, store::Budget& budget, const std::filesystem::path& path,
                                     std::size_t max_depth);

/// The one JSON value in `text`, which starts at `place`.
store::Value parse_value(store::Pool& pool, store::Budget& budget, std::string_view text, const Location& place,
                         std::size_t max_depth);

/// Whether rules could write `name` as a kind. Hidden kinds have names for which this is false.
bool is_kind_name(std::string_view name);

}  // namespace jertl::engine
