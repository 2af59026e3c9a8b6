// Two passes over a table's text: the first gives each column its type, and the second makes the objects.
#include "store/formats/csv/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "store/base/faults.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/column.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/csv/table_layout.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

bool names_totals(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kLabels{
      "Total", "TOTAL", "Totals", "Total:", "Grand Total", "Grand total", "Sum"};
  return std::ranges::find(kLabels, cell) != kLabels.end();
}

class TablePasses {
 public:
  TablePasses(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget)
      : name_(input.name()),
        settings_(settings),
        pool_(pool),
        budget_(budget),
        text_(read_text(input, NotUtf8::keep, budget)) {}

  std::vector<TableWarning> run(const std::function<void(Value, std::size_t)>& keep) {
    repair_encoding();
    layout_ = find_layout(text_, name_, settings_, warnings_);
    RowReader rows = all_rows();
    if (!rows.next()) return warnings_;
    read_header(rows);
    observe(rows);
    convert(settle_columns(), keep);
    std::ranges::stable_sort(warnings_, {}, [](const TableWarning& warning) { return warning.line; });
    return warnings_;
  }

 private:
  RowReader all_rows() const { return {layout_.text, layout_.separator, name_, layout_.line}; }

  std::size_t line_at(std::size_t offset) const {
    return static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(0, offset), '\n')) + 1;
  }

  void repair_encoding() {
    if (text_.ends_with('\x1A')) text_.pop_back();  // the end-of-file mark of DOS
    const std::size_t valid = valid_utf8_prefix(text_);
    if (valid == text_.size()) return;
    warnings_.push_back({line_at(valid),
                         fmt::format("the text is not UTF-8 and is read as Windows-1252, which gives {} here",
                                     quote_cell(repair_windows_1252(text_.substr(valid, 1)))),
                         "if that is wrong, save the file as UTF-8"});
    budget_.reserve(2 * text_.size());
    text_ = repair_windows_1252(text_);
  }

  void read_header(const RowReader& header) {
    header_line_ = header.line();
    named_width_ = header.cells().size();
    budget_.reserve(header.width() * sizeof(Column));
    columns_.reserve(header.width());
    for (std::size_t at = 0; at < header.width(); ++at) {
      columns_.emplace_back(std::string(at < named_width_ ? trim_cell(header.cells()[at]) : ""), settings_,
                            layout_.separator);
    }
    if (std::ranges::all_of(header.cells(),
                            [](std::string_view cell) { return read_cell_number(cell, '.').has_value(); })) {
      warnings_.push_back({header_line_, "the header holds only numbers, so it may be a row of data",
                           "add a line that names the columns"});
    } else if (!settings_.separator && header.width() == 1 && columns_[0].name().find('|') != std::string::npos) {
      warnings_.push_back({header_line_, "the file is read as one column", "--separator '|' splits it at the bars"});
    }
  }

  void observe(RowReader& rows) {
    bool warned = false;
    std::size_t line_of_totals = 0;
    while (rows.next()) {
      const std::vector<std::string_view>& cells = rows.cells();
      line_of_totals = names_totals(cells[0]) && cells.size() > 1 ? rows.line() : 0;
      if (cells.size() > columns_.size()) {
        throw InputFault(fmt::format("this row has {} cells, but the header on line {} has {}; put quotes around a "
                                     "cell that holds {}, or set --separator or --header-line",
                                     cells.size(), header_line_, columns_.size(), quote_cell({&layout_.separator, 1})),
                         name_, rows.line());
      }
      if (rows.width() < named_width_ && !std::exchange(warned, true)) {
        warnings_.push_back(
            {rows.line(),
             fmt::format("this row has only {} of the header's {} cells; those that a row lacks are null", rows.width(),
                         named_width_),
             ""});
      }
      for (std::size_t at = 0; at < cells.size(); ++at) columns_[at].observe(cells[at], rows.line());
      budget_.tick(cells.size());
    }
    if (line_of_totals != 0) {
      warnings_.push_back({line_of_totals, "the last row seems to hold totals, but is read like any other",
                           "delete it, or a sum over the rows counts everything twice"});
    }
  }

  /// The key of each column; none() for one with neither a name nor any content.
  std::vector<Value> settle_columns() {
    std::vector<Value> keys;
    std::unordered_set<Value, ValueHash> taken;
    const bool has_decimal_commas = std::ranges::any_of(columns_, &Column::shows_decimal_commas);
    for (Column& column : columns_) {
      Value& key = keys.emplace_back();
      if (column.name().empty() && column.is_blank()) continue;
      const std::string name = column.name().empty() ? fmt::format("column_{}", keys.size()) : column.name();
      if (column.name().empty()) {
        warnings_.push_back(
            {header_line_,
             fmt::format("column {} has no name in the header, and is read as {}", keys.size(), quote_cell(name)), ""});
      }
      key = pool_.string(name);
      if (!taken.insert(key).second) {
        throw InputFault(fmt::format("the header names two columns {}; rename one", quote_cell(name)), name_,
                         header_line_);
      }
      column.settle(has_decimal_commas, warnings_);
    }
    return keys;
  }

  void convert(const std::vector<Value>& column_keys, const std::function<void(Value, std::size_t)>& keep) {
    std::vector<Value> keys = column_keys;
    std::erase(keys, Value::none());
    std::vector<Value> values;
    RowReader rows = all_rows();
    for (rows.next(); rows.next(); values.clear()) {
      for (std::size_t at = 0; at < columns_.size(); ++at) {
        if (column_keys[at].is_none()) continue;
        values.push_back(at < rows.cells().size() ? columns_[at].convert(rows.cells()[at], pool_) : Value::null());
      }
      keep(pool_.object(keys, values), rows.line());
      budget_.tick(columns_.size());
    }
  }

  const std::string& name_;
  const TableSettings& settings_;
  Pool& pool_;
  Budget& budget_;
  std::string text_;
  TableLayout layout_;
  std::size_t header_line_ = 0;
  std::size_t named_width_ = 0;  // up to the last column that has a name
  std::vector<Column> columns_;
  std::vector<TableWarning> warnings_;
};

}  // namespace

std::vector<TableWarning> read_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                     const std::function<void(Value, std::size_t)>& keep) try {
  if (const char mark = settings.decimal.value_or('.'); mark != '.' && mark != ',') {
    throw InputFault("the decimal mark must be `.` or `,`", input.name());
  }
  if (const auto separator = static_cast<unsigned char>(settings.separator.value_or(','));
      separator >= 0x80 || separator == '"' || separator == '\n') {
    throw InputFault("the separator must be an ASCII character other than a quote or a line ending", input.name());
  }
  return TablePasses(input, settings, pool, budget).run(keep);
} catch (...) {
  blame_input(input.name());
}

std::string quote_cell(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  const std::size_t size = valid_utf8_prefix(text.substr(0, kLongest));
  std::string quoted;
  append_json_string(quoted, text.substr(0, size));
  return size < text.size() ? quoted + "..." : quoted;
}

}  // namespace jertl::store
