// Two passes over a table: the first gives each column its type, and the second makes the objects.
#include "store/formats/csv/typed_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/csv/column.hpp"
#include "store/formats/csv/header.hpp"

namespace jertl::store {
namespace {

bool names_totals(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kLabels{
      "Total", "TOTAL", "Totals", "Total:", "Grand Total", "Grand total", "Sum"};
  return std::ranges::find(kLabels, cell) != kLabels.end();
}

class TablePasses {
 public:
  TablePasses(const TableRows& rows, const TableSettings& settings, Budget& budget, std::vector<TableWarning>& warnings)
      : rows_(rows), settings_(settings), budget_(budget), warnings_(warnings) {}

  void observe() {
    rows_.for_each([&](const TableRow& row) {
      if (columns_.empty()) read_header(row);
      if (row.line != header_line_) observe(row);
    });
    if (!has_data_) check_header({});
    if (line_of_totals_ != 0) {
      warnings_.push_back({line_of_totals_, "the last row seems to hold totals, but is read like any other",
                           "delete it, or a sum over the rows counts everything twice"});
    }
  }

  void convert(Pool& pool, const KeepRow& keep) {
    const std::vector<std::size_t> kept = settle_columns();
    std::vector<Value> keys;
    keys.reserve(kept.size());
    for (const std::size_t at : kept) keys.push_back(pool.string(columns_[at].name()));
    std::vector<Value> values;
    rows_.for_each([&](const TableRow& row) {
      if (row.line == header_line_) return;
      values.clear();
      for (const std::size_t at : kept)
        values.push_back(at < row.cells.size() ? columns_[at].convert(row.cells[at], pool, row.is_number(at))
                                               : Value::null());
      keep(pool.object(keys, values), row.line);
      budget_.tick(columns_.size());
    });
  }

 private:
  void read_header(const TableRow& row) {
    first_line_ = row.line;
    if (settings_.columns.empty() || settings_.header_line) header_line_ = row.line;
    written_ = settings_.columns;
    if (written_.empty()) written_.assign(row.cells.begin(), row.cells.end());
    named_width_ = written_.size();
    budget_.reserve(row.width * sizeof(Column));
    if (settings_.columns.empty()) written_.resize(row.width);
    names_ = name_columns(written_, rows_.column_numbers);
    columns_.reserve(names_.size());
    for (const ColumnName& name : names_) columns_.emplace_back(name.name, settings_, rows_.separator);
  }

  void check_header(std::span<const std::string_view> first_row) {
    if (!settings_.columns.empty() || settings_.header_line) return;
    if (const std::string* cell = data_in_header(written_, first_row)) {
      warnings_.push_back({header_line_,
                           fmt::format("this line is read as the header, but {} looks like data", quote_cell(*cell)),
                           fmt::format("--columns A,B,C names the columns of a file without a header, and "
                                       "--header-line {} confirms this one",
                                       header_line_)});
    }
  }

  void observe(const TableRow& row) {
    if (!std::exchange(has_data_, true)) check_header(row.cells);
    line_of_totals_ = names_totals(row.cells[0]) && row.cells.size() > 1 ? row.line : 0;
    if (row.cells.size() > columns_.size()) refuse_long_row(row);
    if (row.width < named_width_ && !std::exchange(has_short_row_, true)) {
      warnings_.push_back({row.line,
                           fmt::format("this row has only {} of the header's {} cells; those that a row lacks are null",
                                       row.width, named_width_),
                           ""});
    }
    for (std::size_t at = 0; at < row.cells.size(); ++at)
      columns_[at].observe(row.cells[at], row.line, row.is_number(at));
    budget_.tick(row.cells.size());
  }

  [[noreturn]] void refuse_long_row(const TableRow& row) const {
    const std::string cause =
        settings_.columns.empty()
            ? fmt::format(
                  "the header on line {} has {}; put quotes around a cell that holds {}, or set --separator or "
                  "--header-line",
                  header_line_, columns_.size(), quote_cell({&rows_.separator, 1}))
            : fmt::format("--columns names {}", columns_.size());
    throw InputFault(fmt::format("this row has {} cells, but {}", row.cells.size(), cause), rows_.file, row.line);
  }

  /// Gives the places of the columns that have a name or some content.
  std::vector<std::size_t> settle_columns() {
    std::vector<std::size_t> kept;
    const bool has_decimal_commas = std::ranges::any_of(columns_, &Column::shows_decimal_commas);
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if (names_[at].is_missing && columns_[at].is_blank()) continue;
      if (!names_[at].remark.empty()) warnings_.push_back({first_line_, names_[at].remark, ""});
      columns_[at].settle(has_decimal_commas, warnings_);
      kept.push_back(at);
    }
    return kept;
  }

  const TableRows& rows_;
  const TableSettings& settings_;
  Budget& budget_;
  std::vector<TableWarning>& warnings_;

  std::vector<std::string> written_;  // the header's cells
  std::vector<ColumnName> names_;
  std::vector<Column> columns_;
  std::size_t first_line_ = 0;
  std::size_t header_line_ = 0;  // 0 if there is none
  std::size_t named_width_ = 0;  // up to the last column that has a name
  std::size_t line_of_totals_ = 0;
  bool has_data_ = false;
  bool has_short_row_ = false;
};

}  // namespace

void convert_rows(const TableRows& rows, const TableSettings& settings, Pool& pool, Budget& budget, const KeepRow& keep,
                  std::vector<TableWarning>& warnings) {
  if (const char mark = settings.decimal.value_or('.'); mark != '.' && mark != ',') {
    throw InputFault("the decimal mark must be `.` or `,`", rows.file);
  }
  TablePasses passes(rows, settings, budget, warnings);
  passes.observe();
  passes.convert(pool, keep);
  std::ranges::stable_sort(warnings, {}, &TableWarning::line);
}

}  // namespace jertl::store
