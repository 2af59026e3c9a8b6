// Picks the reader for a file by its extension.
#include "engine/session/io/load.hpp"

#include <algorithm>
#include <sstream>

#include "engine/bridge/translate.hpp"
#include "engine/session/io/filing.hpp"
#include "store/base/faults.hpp"
#include "store/formats/csv/table_reader.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::engine {
namespace {

using store::Value;

/// The most that surrounds a fact in a file: an envelope in an array, or an array in a bundle.
constexpr std::size_t kWrappingInFiles = 2;

std::string lower_case_extension(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& byte : extension) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return extension;
}

auto appending_to(store::BigVector<Record>& records, const store::Budget& budget) {
  return [&records, &budget](Value value, std::size_t line) {
    if (records.size() == records.capacity()) budget.reserve(records.size() * sizeof(Record));
    records.push_back({Value::none(), Value::none(), value, line});
  };
}

void load_table(store::TextInput& input, const TableOptions& options, char usual_separator, store::Pool& pool,
                store::Budget& budget, Loaded& loaded) {
  const store::TableSettings settings{options.separator, options.decimal,      options.header_line,
                                      options.nulls,     options.text_columns, usual_separator};
  for (store::TableWarning& warning :
       store::read_table(input, settings, pool, budget, appending_to(loaded.records, budget))) {
    std::vector<std::string> hints;
    if (!warning.hint.empty()) hints.push_back(std::move(warning.hint));
    loaded.warnings.push_back(
        make_diagnostic(false, std::move(warning.message), Location{loaded.name, warning.line}, std::move(hints)));
  }
}

void check_depths(const store::Pool& pool, const Loaded& loaded, std::size_t max_depth) {
  for (const Record& record : loaded.records) try {
      if (std::max(pool.depth(record.value), pool.depth(record.key)) > max_depth) store::refuse_depth(max_depth);
    } catch (const store::LimitPassed& limit) {
      throw store::InputFault(limit.what(), loaded.name, record.line);
    }
}

}  // namespace

Loaded load_facts(store::Pool& pool, store::Budget& budget, const FactFile& file, unsigned threads,
                  std::size_t max_depth) {
  std::istringstream text(file.text.value_or(""));
  store::TextInput input = file.text ? store::TextInput(text, file.path) : store::TextInput(file.path.string());
  const std::string extension = lower_case_extension(file.path);
  const bool is_json = extension == ".json" || extension == ".jsonl" || extension == ".ndjson";
  Loaded loaded{input.name()};
  loaded.is_table = extension == ".csv" || extension == ".tsv" || (!is_json && file.table.separator);

  store::ElementLines lines;
  const store::DocumentOptions options{max_depth, kWrappingInFiles, threads, extension == ".json" ? &lines : nullptr};
  try {
    if (loaded.is_table) {
      load_table(input, file.table, extension == ".tsv" ? '\t' : ',', pool, budget, loaded);
    } else {
      store::read_documents(input, pool, budget, options, appending_to(loaded.records, budget));
    }
  } catch (const store::InputFault& fault) {
    if (is_json || loaded.is_table || fault.line != 1 || fault.column == 0) throw;
    throw store::InputFault(fault.what() + std::string(" (read as JSON; a table needs .csv, .tsv or --separator)"),
                            fault.file, fault.line, fault.column);
  }
  file_records(pool, file, options.element_lines, loaded);
  check_depths(pool, loaded, max_depth);
  return loaded;
}

store::BigVector<Record> load_values(store::Pool& pool, store::Budget& budget, const std::filesystem::path& path,
                                     std::size_t max_depth) {
  store::TextInput input(path.string());
  store::BigVector<Record> records;
  store::read_documents(input, pool, budget, {max_depth}, appending_to(records, budget));
  return records;
}

Value parse_value(store::Pool& pool, store::Budget& budget, std::string_view text, const Location& place,
                  std::size_t max_depth) {
  return store::read_document(text, place.file, std::max<std::size_t>(place.line, 1), pool, budget, {max_depth});
}

bool is_kind_name(std::string_view name) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  const auto is_letter = [](unsigned char byte) {
    return byte == '_' || byte >= 0x80 || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
  };
  return !name.empty() && !is_digit(name[0]) && store::is_valid_utf8(name) && std::ranges::all_of(name, [&](char byte) {
    return is_digit(byte) || is_letter(static_cast<unsigned char>(byte));
  });
}

}  // namespace jertl::engine
