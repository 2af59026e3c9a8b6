#include "lang/tables/sheet_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <map>

#include "lang/tables/cell_text.hpp"

namespace jertl::lang {
namespace {

constexpr std::size_t kLatestHeader = 30;
constexpr std::size_t kMostNamesShown = 12;

/// Without letter case, and with a space for a line break.
std::string folded(std::string_view name) {
  name = trimmed(name);
  utf8proc_uint8_t* bytes = nullptr;
  const auto size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()), static_cast<utf8proc_ssize_t>(name.size()),
                   &bytes, static_cast<utf8proc_option_t>(UTF8PROC_CASEFOLD | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  std::string plain = size < 0 ? std::string(name) : std::string(bytes, bytes + size);
  std::ranges::replace(plain, '\n', ' ');
  return plain;
}

struct Header {
  char separator = ',';
  std::size_t row = 0;
  std::pair<std::size_t, std::size_t> merit;  // the headings found, then the cells
};

Header find_header(const SourceFile& file, std::uint32_t number, const std::vector<Heading>& headings,
                   const SheetReader& reader) {
  Header best;
  for (const char separator : {',', ';', '\t', '|'}) {
    const Grid top = reader.split(file, number, separator, kLatestHeader);
    for (std::size_t row = 0; row < top.rows.size(); ++row) {
      std::set<std::string> names;
      for (const Cell& cell : top.rows[row]) names.insert(folded(cell.text));
      const auto found = static_cast<std::size_t>(
          std::ranges::count_if(headings, [&](const Heading& each) { return names.contains(folded(each.name)); }));
      const std::pair merit(found, found > 0 || row == 0 ? top.rows[row].size() : 0);
      if (merit > best.merit) best = {separator, row, merit};
    }
  }
  return best;
}

void refuse_missing(const Heading& heading, const std::vector<Cell>& header, const SourceFile& file, Report& report) {
  std::vector<std::string> names;
  std::vector<std::string> plain_names;
  for (const Cell& cell : header) {
    names.emplace_back(trimmed(cell.text));
    plain_names.push_back(folded(cell.text));
  }
  Hints hints;
  if (const std::string nearest = nearest_name(folded(heading.name), plain_names); !nearest.empty()) {
    const auto at = std::ranges::find(plain_names, nearest) - plain_names.begin();
    hints.push_back(fmt::format("did you mean `{}`?", names[static_cast<std::size_t>(at)]));
  }
  if (names.size() > kMostNamesShown) {
    names.resize(kMostNamesShown);
    names.back() = "...";
  }
  hints.push_back(fmt::format("the header at {}:{} has: {}", file.name,
                              position_of(file, header.front().span.begin).line, fmt::join(names, ", ")));
  report.error(heading.span, fmt::format("the sheet has no column `{}`", heading.name), std::move(hints));
}

/// A name as it is written comes before one in other letters. An input and an output of one name take two columns.
std::optional<std::vector<std::size_t>> place_headings(const std::vector<Heading>& headings,
                                                       const std::vector<Cell>& header, const SourceFile& file,
                                                       Report& report) {
  std::vector<std::size_t> places;
  for (const Heading& heading : headings) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    for (std::size_t at = 0; at < header.size(); ++at) {
      if (std::ranges::count(places, at) > 0 || folded(header[at].text) != folded(heading.name)) continue;
      (trimmed(header[at].text) == heading.name ? exact : loose).push_back(at);
    }
    exact.insert(exact.end(), loose.begin(), loose.end());
    const auto takers = std::count_if(&heading, headings.data() + headings.size(),
                                      [&](const Heading& other) { return folded(other.name) == folded(heading.name); });
    if (exact.empty()) {
      refuse_missing(heading, header, file, report);
    } else if (exact.size() > static_cast<std::size_t>(takers)) {
      report.error(header[exact.back()].span, fmt::format("the header names two columns `{}`", heading.name),
                   {"rename the one that is a note"});
    } else {
      places.push_back(exact.front());
    }
  }
  return places.size() == headings.size() ? std::optional(places) : std::nullopt;
}

}  // namespace

std::optional<TableCells> cells_of_sheet(const SourceFile& file, std::uint32_t number,
                                         const std::vector<Heading>& headings, const SheetReader& reader, Grid& grid,
                                         Report& report) {
  const Header header = find_header(file, number, headings, reader);
  grid = reader.split(file, number, header.separator, std::numeric_limits<std::size_t>::max());
  if (grid.problem) {
    report.error(grid.problem->span, grid.problem->message, grid.problem->hints);
    return std::nullopt;
  }
  if (grid.rows.empty()) {
    report.error({number}, "the sheet is empty", {"its first row names the columns"});
    return std::nullopt;
  }
  const std::vector<Cell>& names = grid.rows[header.row];
  const std::optional<std::vector<std::size_t>> places = place_headings(headings, names, file, report);
  if (!places) return std::nullopt;

  TableCells table{.separator = header.separator};
  for (std::size_t at = header.row + 1; at < grid.rows.size(); ++at) {
    const std::vector<Cell>& row = grid.rows[at];
    const Span span{number, row.front().span.begin, row.back().span.end};
    std::vector<Cell> cells;
    for (const std::size_t place : *places) {
      const Cell cell = place < row.size() ? row[place] : Cell{"", {number, span.end, span.end}};
      cells.push_back({trimmed(cell.text), cell.span_of(trimmed(cell.text))});
    }
    if (std::ranges::all_of(cells, &std::string_view::empty, &Cell::text)) continue;  // it holds only notes
    // A workbook's cells cannot slip into the next column, so there a note needs no name.
    if (row.size() != names.size() && workbook_in(file.name).empty()) {
      const std::string counts = fmt::format("this row has {} cells, but the header has {}", row.size(), names.size());
      if (row.size() > names.size() && !row.back().text.empty()) {
        report.error(span, counts, {fmt::format("put quotes around a cell that holds `{}`", header.separator)});
        continue;
      }
      if (row.size() <= std::ranges::max(*places)) report.warn(span, counts, {"those that it lacks are read as empty"});
    }
    table.rows.push_back(std::move(cells));
    table.spans.push_back(span);
  }
  return table;
}

}  // namespace jertl::lang
