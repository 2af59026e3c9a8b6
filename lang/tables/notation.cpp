#include "lang/tables/notation.hpp"

#include <algorithm>

#include "lang/tables/cell_text.hpp"

namespace jertl::lang {
namespace {

struct MarkEvidence {
  bool decimal_comma = false;
  bool decimal_point = false;
  bool grouping_comma = false;
  bool codes = false;

  void note(std::string_view text, char separator, const SheetReader& sheet) {
    codes = codes || is_digit_code(text);
    const bool has_comma = text.find(',') != std::string_view::npos;
    const bool has_point = text.find('.') != std::string_view::npos;
    if (!has_comma && !has_point) return;
    const bool with_point = sheet.number(text, '.').has_value();
    if (with_point == sheet.number(text, ',').has_value()) return;
    // Between commas, `1,5` is as likely to be a list as a number.
    decimal_comma = decimal_comma || (!with_point && has_comma && (separator != ',' || has_point));
    decimal_point = decimal_point || (with_point && has_point);
    grouping_comma = grouping_comma || (with_point && has_point && has_comma);
  }

  /// Each stretch of digits and marks that stands as a value or a bound.
  void note_test(std::string_view text, char separator, const SheetReader& sheet) {
    if (text.find_first_of("\"@") != std::string_view::npos || text.find("<<") != std::string_view::npos) return;
    while (!text.empty()) {
      const std::size_t end = std::min({text.find_first_of("<>=[]()"), text.find(".."), text.find(", "), text.size()});
      note(trimmed(text.substr(0, end)), separator, sheet);
      text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("..") ? 2 : 1)));
    }
  }
};

}  // namespace

std::vector<Notation> notations_of(const std::vector<std::vector<Cell>>& rows, std::size_t inputs, char separator,
                                   const SheetReader& sheet) {
  std::vector<MarkEvidence> columns(rows.empty() ? 0 : rows.front().size());
  for (const std::vector<Cell>& row : rows) {
    for (std::size_t at = 0; at < inputs; ++at) columns[at].note_test(row[at].text, separator, sheet);
    for (std::size_t at = inputs; at < row.size(); ++at) columns[at].note(row[at].text, separator, sheet);
  }
  const bool has_decimal_commas = std::ranges::any_of(columns, &MarkEvidence::decimal_comma);
  std::vector<Notation> notations;
  notations.reserve(columns.size());
  for (const MarkEvidence& column : columns) {
    const bool with_comma = column.decimal_comma || (has_decimal_commas && !column.decimal_point);
    notations.push_back({&sheet, with_comma ? ',' : '.', with_comma || column.grouping_comma, column.codes});
  }
  return notations;
}

}  // namespace jertl::lang
