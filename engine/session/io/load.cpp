// Picks the reader for a file by its extension.
#include "engine/session/io/load.hpp"

#include <algorithm>
#include <cstdint>
#include <sstream>

#include "engine/bridge/translate.hpp"
#include "engine/session/io/filing.hpp"
#include "store/base/faults.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/text/utf8.hpp"
#include "store/formats/xlsx/sheet_table.hpp"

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

std::filesystem::path unpacked_name(const std::filesystem::path& path) {
  return lower_case_extension(path) == ".gz" ? path.stem() : path.filename();
}

enum class FileFormat : std::uint8_t { unnamed_json, json, json_lines, csv, tsv, workbook };

FileFormat format_of(const FactFile& file) {
  const std::string extension = lower_case_extension(unpacked_name(file.path));
  if (extension == ".json") return FileFormat::json;
  if (extension == ".jsonl" || extension == ".ndjson") return FileFormat::json_lines;
  if (extension == ".xlsx" || extension == ".xlsm") return FileFormat::workbook;
  if (extension == ".tsv") return FileFormat::tsv;
  if (extension == ".csv" || file.table.separator) return FileFormat::csv;
  if (!file.table.sheet.empty()) return FileFormat::workbook;
  return file.table.columns.empty() ? FileFormat::unnamed_json : FileFormat::csv;
}

auto appending_to(store::BigVector<Record>& records, const store::Budget& budget) {
  return [&records, &budget](Value value, std::size_t line) {
    if (records.size() == records.capacity()) budget.reserve(records.size() * sizeof(Record));
    records.push_back({Value::none(), Value::none(), value, line});
  };
}

void load_table(store::TextInput& input, const FactFile& file, const store::FieldTypes& held, store::Pool& pool,
                store::Budget& budget, Loaded& loaded) {
  const TableOptions& options = file.table;
  const store::TableSettings settings{
      options.separator, options.decimal,      options.header_line,
      options.nulls,     options.text_columns, format_of(file) == FileFormat::tsv ? '\t' : ',',
      options.columns,   options.sheet,        held};
  const auto read = format_of(file) == FileFormat::workbook ? store::read_sheet_table : store::read_table;
  for (store::TableWarning& warning : read(input, settings, pool, budget, appending_to(loaded.records, budget))) {
    std::vector<std::string> hints;
    if (!warning.hint.empty()) hints.push_back(std::move(warning.hint));
    loaded.warnings.push_back(
        make_diagnostic(false, std::move(warning.message), Location{loaded.name, warning.line}, std::move(hints)));
  }
}

/// In a `.json` file, a path of keys that ends at an array stands for its elements, as the whole file would.
void load_at_path(store::TextInput& input, const FactFile& file, const Options& options, store::Pool& pool,
                  store::Budget& budget, Loaded& loaded) {
  const store::JsonPath path = store::parse_json_path(file.at);
  const auto append = appending_to(loaded.records, budget);
  if (!store::visit_json(input, path, pool, budget, append, options.threads, big_integers_of(options))) {
    loaded.warnings.push_back(
        make_diagnostic(false, "nothing stands at " + store::quote_cell(file.at) + " in this file",
                        Location{loaded.name}, {"--at applies to every JSON file of the command"}));
  }
  const auto is_key = [](const store::PathStep& step) { return step.kind == store::PathStep::Kind::key; };
  if (format_of(file) != FileFormat::json || loaded.records.size() != 1 || !std::ranges::all_of(path, is_key)) return;
  const Record whole = loaded.records[0];
  if (!whole.value.is_array()) return;
  loaded.records.clear();
  for (const Value element : pool.elements(whole.value)) append(element, whole.line);
}

void check_depths(const store::Pool& pool, const Loaded& loaded, std::size_t max_depth) {
  for (const Record& record : loaded.records) try {
      if (std::max(pool.depth(record.value), pool.depth(record.key)) > max_depth) store::refuse_depth(max_depth);
    } catch (const store::LimitPassed& limit) {
      throw store::InputFault(limit.what(), loaded.name, record.line);
    }
}

}  // namespace

bool is_table(const FactFile& file) { return format_of(file) >= FileFormat::csv; }

std::string stem_of(const std::filesystem::path& path) { return unpacked_name(path).stem().string(); }

store::BigIntegers big_integers_of(const Options& options) {
  return options.big_integers_as_text ? store::BigIntegers::text : store::BigIntegers::refuse;
}

Loaded load_facts(store::Pool& pool, store::Budget& budget, const FactFile& file, const Options& options,
                  const store::FieldTypes& held) {
  std::istringstream text(file.text.value_or(""));
  store::TextInput input = file.text ? store::TextInput(text, file.path) : store::TextInput(file.path.string());
  Loaded loaded{input.name()};
  loaded.is_table = is_table(file);

  store::ElementLines lines;
  const bool is_one_document = format_of(file) == FileFormat::json && file.at.empty();
  const store::DocumentOptions reading{options.limits.max_depth, kWrappingInFiles, options.threads,
                                       is_one_document ? &lines : nullptr, big_integers_of(options)};
  try {
    if (loaded.is_table) {
      load_table(input, file, held, pool, budget, loaded);
    } else if (!file.at.empty()) {
      load_at_path(input, file, options, pool, budget, loaded);
    } else {
      store::read_documents(input, pool, budget, reading, appending_to(loaded.records, budget));
    }
  } catch (const store::InputFault& fault) {
    if (format_of(file) != FileFormat::unnamed_json || fault.line != 1 || fault.column == 0) throw;
    throw store::InputFault(fault.what() + std::string(" (read as JSON; a table needs .csv, .tsv or --separator)"),
                            fault.file, fault.line, fault.column);
  }
  file_records(pool, file, reading.element_lines, loaded);
  check_depths(pool, loaded, reading.max_depth);
  return loaded;
}

store::BigVector<Record> load_values(store::Pool& pool, store::Budget& budget, const std::filesystem::path& path,
                                     const Options& options) {
  store::TextInput input(path.string());
  store::BigVector<Record> records;
  store::read_documents(input, pool, budget, {.max_depth = pool.max_depth(), .big_integers = big_integers_of(options)},
                        appending_to(records, budget));
  return records;
}

Value parse_value(store::Pool& pool, store::Budget& budget, std::string_view text, const Location& place,
                  std::size_t max_depth, const Options& options) {
  return store::read_document(text, place.file, std::max<std::size_t>(place.line, 1), pool, budget,
                              {.max_depth = max_depth, .big_integers = big_integers_of(options)});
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
