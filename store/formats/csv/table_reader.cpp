// Settles a table's encoding and layout, and hands its rows on.
#include "store/formats/csv/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "store/base/faults.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/csv/table_layout.hpp"
#include "store/formats/csv/typed_rows.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

void repair_encoding(std::string& text, const Budget& budget, std::vector<TableWarning>& warnings) {
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  const std::size_t valid = valid_utf8_prefix(text);
  if (valid == text.size()) return;
  warnings.push_back({static_cast<std::size_t>(std::ranges::count(std::string_view(text).substr(0, valid), '\n')) + 1,
                      fmt::format("the text is not UTF-8 and is read as Windows-1252, which gives {} here",
                                  quote_cell(repair_windows_1252(text.substr(valid, 1)))),
                      "if that is wrong, save the file as UTF-8"});
  budget.reserve(2 * text.size());
  text = repair_windows_1252(text);
}

bool is_parted_by_bars(RowReader header) {
  return header.next() && header.width() == 1 && header.cells()[0].find('|') != std::string_view::npos;
}

}  // namespace

std::vector<TableWarning> read_table(TextInput& input, const TableSettings& settings, Pool& pool, Budget& budget,
                                     const KeepRow& keep) try {
  if (const auto separator = static_cast<unsigned char>(settings.separator.value_or(','));
      separator >= 0x80 || separator == '"' || separator == '\n') {
    throw InputFault("the separator must be an ASCII character other than a quote or a line ending", input.name());
  }
  std::vector<TableWarning> warnings;
  std::string text = read_text(input, NotUtf8::keep, budget);
  repair_encoding(text, budget, warnings);
  const TableLayout layout = find_layout(text, input.name(), settings, warnings);
  const auto all_rows = [&] { return RowReader(layout.text, layout.separator, input.name(), layout.line); };
  if (!settings.separator && is_parted_by_bars(all_rows()))
    warnings.push_back({layout.line, "the file is read as one column", "--separator '|' splits it at the bars"});
  const auto for_each = [&](FunctionRef<void(const TableRow&)> visit) {
    for (RowReader rows = all_rows(); rows.next();) visit({rows.cells(), rows.width(), rows.line()});
  };
  convert_rows({input.name(), layout.separator, for_each}, settings, pool, budget, keep, warnings);
  return warnings;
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
