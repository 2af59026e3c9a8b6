#include "store/formats/csv/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/csv/table_reader.hpp"
#include "store/formats/text/spelling.hpp"

namespace jertl::store {
namespace {

enum class CellSort : std::uint8_t { empty, words, year, number, date, address };

CellSort sort_of_cell(std::string_view cell) {
  constexpr Wide kFirstYear = 1800;
  constexpr Wide kLastYear = 2200;
  cell = trim_cell(cell);
  if (cell.empty()) return CellSort::empty;
  if (const std::optional<CellNumber> number = read_cell_number(cell, '.'))
    return !number->is_float && number->integer >= kFirstYear && number->integer <= kLastYear ? CellSort::year
                                                                                              : CellSort::number;
  switch (spelling_of(cell)) {
    case Spelling::words: break;
    case Spelling::iso_date:
    case Spelling::other_date: return CellSort::date;
    default: return CellSort::number;
  }
  const std::size_t at = cell.find('@');
  const bool is_address =
      at != 0 && cell.find('.', at) != std::string_view::npos && cell.find(' ') == std::string::npos;
  return is_address ? CellSort::address : CellSort::words;
}

/// As in `name,1,2,3`.
bool numbers_count_up(std::span<const std::string> header) {
  std::vector<Wide> numbers;
  for (const std::string& cell : header) {
    if (const std::optional<CellNumber> number = read_cell_number(cell, '.')) numbers.push_back(number->integer);
  }
  const auto breaks_off = [](Wide one, Wide next) { return next != one + 1; };
  return numbers.size() > 2 && numbers.size() < header.size() &&
         std::ranges::adjacent_find(numbers, breaks_off) == numbers.end();
}

}  // namespace

std::vector<ColumnName> name_columns(std::span<const std::string> header, std::span<const std::uint32_t> numbers) {
  std::unordered_map<std::string, bool> is_given;  // each name that is written or made, and whether a column has it
  for (const std::string& cell : header) is_given.emplace(trim_cell(cell), false);
  std::unordered_map<std::string, std::size_t> suffixes;
  std::vector<ColumnName> names;
  for (const std::string& cell : header) {
    const std::size_t number = names.size() < numbers.size() ? numbers[names.size()] : names.size() + 1;
    const std::string_view written = trim_cell(cell);
    ColumnName& column = names.emplace_back(ColumnName{std::string(written), written.empty()});
    if (column.is_missing) column.name = fmt::format("column_{}", number);
    const std::string stem = column.name;
    if (column.is_missing ? !is_given.emplace(stem, true).second : std::exchange(is_given[stem], true)) {
      std::size_t& suffix = suffixes.emplace(stem, 2).first->second;
      while (!is_given.emplace(column.name = fmt::format("{}_{}", stem, suffix), true).second) ++suffix;
    }
    if (column.name == written) continue;
    column.remark = fmt::format("column {} has {} in the header, and is read as {}", number,
                                column.is_missing ? "no name" : "the name of an earlier one", quote_cell(column.name));
  }
  return names;
}

const std::string* data_in_header(std::span<const std::string> header, std::span<const std::string_view> first_row) {
  const std::string* evidence = nullptr;
  for (std::size_t at = 0; at < header.size(); ++at) {
    const CellSort sort = sort_of_cell(header[at]);
    const CellSort below = at < first_row.size() ? sort_of_cell(first_row[at]) : CellSort::empty;
    const bool are_numbers =
        (sort == CellSort::year || sort == CellSort::number) && (below == CellSort::year || below == CellSort::number);
    if (sort != below && !are_numbers && sort != CellSort::empty && below != CellSort::empty) return nullptr;
    const bool is_name = sort <= CellSort::words || (sort == CellSort::year && below != CellSort::year);
    if (evidence == nullptr && !is_name) evidence = &header[at];
  }
  return numbers_count_up(header) ? nullptr : evidence;
}

}  // namespace jertl::store
