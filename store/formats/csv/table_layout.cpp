// Judges a table by its first rows: the right separator gives them one width, and a title is narrower than they are.
#include "store/formats/csv/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "store/base/faults.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kMostTitleRows = 10;

using Sample = std::vector<SampledRow>;

Sample sample_rows(const TableLayout& layout, char separator, const std::string& name) {
  Sample rows;
  RowReader reader(layout.text, separator, name, layout.line);
  try {
    while (rows.size() < kSampledRows && reader.next()) {
      const auto numbers = count_numbers(reader.cells());
      rows.push_back(
          {reader.from_row(), reader.line(), reader.width(), reader.cells().size(), numbers, reader.follows_gap()});
    }
  } catch (const InputFault&) {
    // With the wrong separator, quotes seem misplaced. With the right one, the full reading reports them.
  }
  return rows;
}

/// How many rows have the commonest width, and that width. Of widths equally common, the first to appear.
std::pair<std::size_t, std::size_t> usual_width(const Sample& rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const SampledRow& row : rows) ++counts[row.width];
  std::pair<std::size_t, std::size_t> best;
  for (const SampledRow& row : rows) {
    if (counts[row.width] > best.first) best = {counts[row.width], row.width};
  }
  return best;
}

/// Whether the row at `index` is a header under lines that have several cells of their own.
bool heads_a_new_block(const Sample& rows, std::size_t index) {
  const SampledRow& row = rows[index];
  const auto above = std::span(rows).first(index);
  if (row.numbers != 0 || std::ranges::any_of(above, [&](const SampledRow& title) { return title.used >= row.used; }))
    return false;
  const bool leads_data = index + 1 < rows.size() && rows[index + 1].width == row.width && rows[index + 1].numbers != 0;
  return row.follows_gap || (leads_data && rows[index - 1].width != row.width);
}

std::size_t find_header(const Sample& rows) {
  const std::size_t limit = std::min(rows.size(), kMostTitleRows + 1);
  for (std::size_t index = limit; index-- > 1;) {
    if (heads_a_new_block(rows, index)) return index;
  }
  for (std::size_t index = 0; index < limit; ++index) {
    const SampledRow& row = rows[index];
    if (row.used < 2) continue;
    // Under a lone cell, a row that starts with data is rather a row with too many cells.
    const bool is_header = row.numbers < row.used &&
                           usual_width({rows.begin() + static_cast<std::ptrdiff_t>(index), rows.end()}).second > 1;
    return is_header && (row.follows_gap || index + 1 < rows.size()) ? index : 0;
  }
  return 0;
}

/// In a table of one column a title is as wide as the rows, and only an empty row or a `#` hints at it.
const SampledRow* header_of_one_column(const Sample& rows) {
  const std::size_t limit = std::min(rows.size(), kMostTitleRows + 1);
  for (std::size_t index = 1; index < limit && rows[index - 1].used == 1; ++index) {
    const bool ends_comments = rows[0].from_here.starts_with("# ") && !rows[index].from_here.starts_with('#');
    if (ends_comments || (index == 1 && rows[index].follows_gap && rows[index].numbers == 0)) return &rows[index];
  }
  return nullptr;
}

char choose_separator(const TableLayout& layout, const std::string& name, const TableSettings& settings) {
  char chosen = settings.usual_separator;
  std::tuple<bool, std::size_t, std::size_t> best;
  for (const char separator : {'\t', ';', ','}) {
    Sample rows = sample_rows(layout, separator, name);
    if (rows.empty()) continue;
    // Commas are common in text, so a file that is named for tabs must show them in its first row.
    const bool may_have_title = !settings.header_line && (separator != ',' || settings.usual_separator == ',');
    if (may_have_title) rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(find_header(rows)));
    const std::size_t width = rows[0].width;
    if (width < 2) continue;
    const auto agreeing = std::ranges::count_if(rows, [&](const SampledRow& row) { return row.width == width; });
    const std::tuple score{separator == '\t' && settings.usual_separator == '\t', static_cast<std::size_t>(agreeing),
                           width};
    if (score > best) std::tie(best, chosen) = std::pair(score, separator);
  }
  return chosen;
}

void skip_line(TableLayout& layout) {
  layout.text.remove_prefix(std::min(layout.text.find('\n'), layout.text.size() - 1) + 1);
  ++layout.line;
}

/// Takes Excel's `sep=;` off the top, which a spreadsheet may have saved again with quotes or padding.
std::optional<char> take_separator_line(TableLayout& layout) {
  std::string_view line = layout.text.substr(0, layout.text.find('\n'));
  if (line.starts_with('"')) line.remove_prefix(1);
  if ((!line.starts_with("sep=") && !line.starts_with("SEP=")) || line.size() == 4) return std::nullopt;
  const char separator = line[4];
  if (static_cast<unsigned char>(separator) >= 0x80 || line.find_first_not_of("\" ,;\t", 5) != std::string_view::npos)
    return std::nullopt;
  skip_line(layout);
  return separator;
}

}  // namespace

TableLayout find_layout(std::string_view text, const std::string& name, const TableSettings& settings,
                        std::vector<TableWarning>& warnings) {
  TableLayout layout{text};
  const std::optional<char> named = take_separator_line(layout);
  while (layout.line < settings.header_line.value_or(0)) {
    if (!layout.text.empty()) skip_line(layout);
    if (layout.text.empty()) throw InputFault("the file ends before the line that --header-line names", name);
  }
  const std::optional<char> settled = settings.separator ? settings.separator : named;
  layout.separator = settled ? *settled : choose_separator(layout, name, settings);
  if (settings.header_line || !settings.columns.empty()) return layout;

  if (const Sample rows = sample_rows(layout, layout.separator, name); !rows.empty()) {
    const SampledRow& header = skip_title(rows, warnings);
    layout.text = header.from_here;
    layout.line = header.line;
  }
  return layout;
}

std::size_t count_numbers(std::span<const std::string_view> cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](std::string_view cell) { return read_cell_number(cell, '.') || read_cell_number(cell, ','); }));
}

const SampledRow& skip_title(const Sample& rows, std::vector<TableWarning>& warnings) {
  const std::size_t header = find_header(rows);
  if (header != 0) {
    warnings.push_back(
        {rows[0].line,
         fmt::format("the header is taken to be line {}, and what stands above it is skipped as a title",
                     rows[header].line),
         fmt::format("--header-line {} confirms it, and --header-line {} keeps all", rows[header].line, rows[0].line)});
  } else if (const SampledRow* row = header_of_one_column(rows)) {
    warnings.push_back(
        {rows[0].line, "this line is read as the header, but could be a title",
         fmt::format("--header-line {} confirms it, and --header-line {} skips it", rows[0].line, row->line)});
  }
  return rows[header];
}

}  // namespace jertl::store
