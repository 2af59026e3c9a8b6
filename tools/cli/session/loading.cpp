// Turns KIND=FILE operands into staged facts, and says what each file held.
#include "tools/cli/session/loading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "jertl/session.hpp"

#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

constexpr Option kSeparator{"separator", "CHARACTER",
                            "what stands between cells, or `tab`; found from the file by default"};
constexpr Option kDecimal{
    .name = "decimal", .value = "MARK", .help = "the decimal mark; the other one groups thousands", .choices = ". ,"};
constexpr Option kHeaderLine{"header-line", "N", "the line of the header; the first row that is no title by default"};
constexpr Option kNullCell{
    .name = "null", .value = "TEXT", .help = "a cell that means null, such as N/A", .repeats = true};
constexpr Option kTextColumn{.name = "text", .value = "COLUMN", .help = "a column that stays text", .repeats = true};
constexpr Option kColumns{"columns", "A,B,C", "the names of the columns of a table that has no header"};
constexpr Option kSheet{"sheet", "NAME", "the sheet of a workbook; its first by default"};
constexpr Option kRecordsAt{"at", "PATH", "where the records stand in each JSON file, such as .data[]"};

std::vector<std::string> column_names(const std::string& list) {
  std::vector<std::string> names(1);
  for (const char byte : list) byte == ',' ? void(names.emplace_back()) : names.back().push_back(byte);
  if (std::ranges::any_of(names, &std::string::empty))
    throw console::wrong_value(kColumns, list, "names such as id,name,total");
  return names;
}

char separator_named(const std::string& name) {
  if (name == "tab" || name == "\\t") return '\t';
  if (name.size() != 1) throw UsageError(fmt::format("--separator needs one ASCII character or `tab`, not `{}`", name));
  return name.front();
}

TableOptions table_settings(const Arguments& arguments) {
  TableOptions table{.header_line = arguments.count(kHeaderLine, 1),
                     .nulls = arguments.values(kNullCell),
                     .text_columns = arguments.values(kTextColumn)};
  if (const auto name = arguments.value(kSeparator)) table.separator = separator_named(*name);
  if (const auto mark = arguments.value(kDecimal)) table.decimal = mark->front();
  if (const auto list = arguments.value(kColumns)) table.columns = column_names(*list);
  table.sheet = arguments.value(kSheet).value_or("");
  return table;
}

/// A file that exists is a file, whatever its name holds.
FactFile file_operand(const std::string& operand, const TableOptions& table, const std::string& at) {
  const std::size_t equals = operand.find('=');
  std::error_code ignored;
  if (equals == std::string::npos || operand.find('/') < equals || std::filesystem::exists(operand, ignored)) {
    return {.path = operand, .table = table, .at = at};
  }
  if (equals == 0 || equals + 1 == operand.size()) throw UsageError(fmt::format("`{}` is not KIND=FILE", operand));
  return {.path = operand.substr(equals + 1), .kind = operand.substr(0, equals), .table = table, .at = at};
}

std::string shown_name(const std::filesystem::path& path) { return path == "-" ? "<stdin>" : path.string(); }

}  // namespace

std::string describe_counts(const RecordCounts& counts) {
  std::string text;
  for (const auto& [kind, count] : counts) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", console::with_commas(count), kind);
  }
  return text.empty() ? "no facts" : text;
}

OptionGroup table_options() {
  return {"Reading files", {kRecordsAt, kSheet, kSeparator, kDecimal, kHeaderLine, kColumns, kNullCell, kTextColumn}};
}

FactFile fact_file(const std::string& operand, const Arguments& arguments) {
  return file_operand(operand, table_settings(arguments), arguments.value(kRecordsAt).value_or(""));
}

Inputs take_inputs(Arguments& arguments) {
  Inputs inputs;
  const TableOptions table = table_settings(arguments);
  const std::string at = arguments.value(kRecordsAt).value_or("");
  for (const std::string& operand : arguments.take_rest()) inputs.facts.push_back(file_operand(operand, table, at));
  for (auto& [ruleset, path] : arguments.pairs(kCall)) inputs.calls.push_back({std::move(ruleset), std::move(path)});
  if (std::ranges::count(inputs.facts, "-", &FactFile::path) + std::ranges::count(inputs.calls, "-", &CallFile::path) >
      1) {
    throw UsageError("standard input can be read only once");
  }
  return inputs;
}

std::vector<std::string> stage_inputs(Invocation& invocation, const Inputs& inputs, Staging staging,
                                      RecordCounts* records) {
  Session& session = *invocation.session;
  console::Channel& err = invocation.console.err();
  std::vector<std::string> lines;
  for (const FactFile& file : inputs.facts) {
    if (file.path != "-") err.show_status("reading " + file.path.filename().string());
    const RecordCounts counts = staging == Staging::add ? session.add_file(file) : session.remove_file(file);
    err.show_status("");
    if (records != nullptr) {
      for (const auto& [kind, count] : counts) (*records)[kind] += count;
    }
    lines.push_back(fmt::format("{}: {}", shown_name(file.path), describe_counts(counts)));
  }
  for (const CallFile& file : inputs.calls) {
    const std::size_t calls = session.call_file(file.ruleset, file.path);
    lines.push_back(fmt::format("{}: {} of {}", shown_name(file.path), console::counted(calls, "call"), file.ruleset));
  }
  return lines;
}

}  // namespace jertl::cli
