// The rules that give a column its type. What can be read in two ways stays text, with a warning.
#include "store/formats/csv/column.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"

namespace jertl::store {
namespace {

bool is_in_any_case(std::string_view cell, std::string_view lower) {
  return std::ranges::equal(cell, lower, {},
                            [](char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; });
}

bool is_placeholder(std::string_view cell) {
  constexpr std::array<std::string_view, 13> kPlaceholders{"n/a", "#n/a", "na", "n.a.", "nan", "null", "none",
                                                           "nil", "\\n",  "-",  "--",   "?",   "—"};
  return std::ranges::any_of(kPlaceholders, [&](std::string_view word) { return is_in_any_case(cell, word); });
}

/// Digits that are text on purpose: `007`, `+4412`, or too many for an integer.
bool is_digit_code(std::string_view cell) {
  const std::string_view digits = cell.substr(cell.starts_with('+') ? 1 : 0);
  return !digits.empty() && std::ranges::all_of(digits, [](char byte) { return byte >= '0' && byte <= '9'; });
}

constexpr double kExactlyHeld = 9'007'199'254'740'992;  // every integer up to here is a float

/// A float stands for its shortest spelling, so that too must be the integer.
bool fits_a_float(const CellNumber& whole) {
  if (std::abs(whole.floating) < kExactlyHeld) return true;
  if (static_cast<Wide>(whole.floating) != whole.integer) return false;
  std::string spelled = fmt::format("{}", std::abs(whole.floating));
  spelled = spelled.substr(0, spelled.find('e'));
  std::erase(spelled, '.');
  const std::string digits = fmt::format("{:.0f}", std::abs(whole.floating));
  return digits.starts_with(spelled) && digits.find_first_not_of('0', spelled.size()) == std::string::npos;
}

bool is_whole(const CellNumber& number) {
  return !number.is_float ||
         (std::abs(number.floating) < kExactlyHeld && number.floating == std::trunc(number.floating));
}

}  // namespace

Column::Column(std::string name, const TableSettings& settings, char separator)
    : name_(std::move(name)),
      settings_(&settings),
      separator_(separator),
      stays_text_(std::ranges::find(settings.text_columns, name_) != settings.text_columns.end()) {
  if (const auto held = settings.held.find(name_); held != settings.held.end()) held_ = held->second;
  stays_text_ = stays_text_ || held_ == Type::string;
}

bool Column::is_null(std::string_view trimmed) const {
  return trimmed.empty() || std::ranges::find(settings_->nulls, trimmed) != settings_->nulls.end();
}

void Column::observe(std::string_view cell, std::size_t line, bool is_number) {
  cell = trim_cell(cell);
  if (is_null(cell)) return;
  ++filled_;
  if (stays_text_) return;
  if (!is_in_any_case(cell, "true") && !is_in_any_case(cell, "false")) not_boolean_.add(cell, line);
  const bool with_point = note_reading(readings_[0], cell, line, is_number);
  const bool with_comma = note_reading(readings_[1], cell, line, is_number);
  // Between commas, "1,5" is as likely to be a list as a number.
  if (with_comma && !with_point && separator_ != ',' && cell.find(',') != std::string_view::npos)
    readings_[1].is_evident = true;
  if (with_point || with_comma) {
    ++numeric_;
  } else if (!is_digit_code(cell)) {
    not_numeric_.add(cell, line);
    placeholders_ += is_placeholder(cell) ? 1 : 0;
  }
}

bool Column::note_reading(Reading& reading, std::string_view cell, std::size_t line, bool is_number) const {
  const bool ruled_out = !is_number && settings_->decimal.value_or(reading.mark) != reading.mark;
  const char mark = is_number ? '.' : reading.mark;
  const std::optional<CellNumber> number = ruled_out ? std::nullopt : read_cell_number(cell, mark);
  if (!number) {
    reading.misfits.add(cell, line);
    return false;
  }
  reading.has_float |= number->is_float;
  reading.has_fraction |= !is_whole(*number);
  if (!number->is_float && !fits_a_float(*number)) reading.too_long.add(cell, line);
  reading.is_evident |= number->has_mark && number->is_grouped;
  if (number->is_grouped || (number->has_mark && mark == ',')) reading.unlike_json.add(cell, line);
  return true;
}

void Column::settle(bool among_decimal_commas, std::vector<TableWarning>& warnings) {
  if (stays_text_ || filled_ == 0) return;
  if (not_boolean_.count == 0) {
    content_ = Content::booleans;
  } else if (!settle_numbers(among_decimal_commas, warnings)) {
    warn_of_strays(warnings);
  }
}

void Column::accept(const Reading& reading, std::vector<TableWarning>& warnings) {
  const bool are_floats =
      held_ == Type::floating || (held_ == Type::integer ? reading.has_fraction : reading.has_float);
  content_ = are_floats ? Content::floats : Content::integers;
  mark_ = reading.mark;
  if (!are_floats || reading.too_long.count == 0) return;
  warnings.push_back({reading.too_long.line,
                      fmt::format("column {} is floats, but {} stays an integer, because a float cannot hold it",
                                  quote_cell(name_), reading.too_long.cell),
                      "if these are ids, a spreadsheet may have rounded the others; " + text_hint()});
}

/// Every cell is a JSON number. But files with semicolons mostly come from where a point groups thousands.
void Column::settle_plain_numbers(bool among_decimal_commas, std::vector<TableWarning>& warnings) {
  const auto& [point, comma] = readings_;
  const Tally& doubt = comma.unlike_json;
  const bool could_group = comma.misfits.count == 0 && doubt.count != 0;
  accept(could_group && among_decimal_commas ? comma : point, warnings);
  if (!could_group || (separator_ != ';' && !among_decimal_commas)) return;
  warnings.push_back(
      {doubt.line,
       fmt::format("in column {}, the point of {} {}", quote_cell(name_), quote_cell(doubt.cell),
                   among_decimal_commas ? "is taken to group thousands, since the table has decimal commas"
                                        : "is read as a decimal point, but could group thousands"),
       "--decimal . reads a decimal point, and --decimal , reads thousands"});
}

/// False if the column is plainly not numbers.
bool Column::settle_numbers(bool among_decimal_commas, std::vector<TableWarning>& warnings) {
  const Reading& point = readings_[0];
  if (point.misfits.count == 0 && point.unlike_json.count == 0) {
    settle_plain_numbers(among_decimal_commas, warnings);
    return true;
  }
  for (const Reading& reading : readings_) {
    if (reading.misfits.count != 0 || !(reading.is_evident || settings_->decimal)) continue;
    accept(reading, warnings);
    return true;
  }
  if (numeric_ != filled_) return false;
  const Tally& doubt = point.misfits.count != 0 ? point.misfits : point.unlike_json;
  warnings.push_back(
      {doubt.line,
       fmt::format(
           "column {} stays text, because {} is ambiguous: its marks could be decimal, group thousands or part a list",
           quote_cell(name_), quote_cell(doubt.cell)),
       "--decimal . reads 1,234.5 and --decimal , reads 1.234,5; " + text_hint()});
  return true;
}

void Column::warn_of_strays(std::vector<TableWarning>& warnings) const {
  const std::size_t booleans = filled_ - not_boolean_.count;
  const bool numbers = numeric_ >= booleans;
  const Tally& strays = numbers ? not_numeric_ : not_boolean_;
  const std::size_t fitting = numbers ? numeric_ : booleans;
  const bool are_few = strays.count == placeholders_ || strays.count == 1 || 4 * strays.count <= fitting;
  if (fitting == 0 || strays.count == 0 || fitting + strays.count != filled_ || !are_few) return;
  const std::string others = strays.count == 1 ? "" : fmt::format(" and {} more", strays.count - 1);
  warnings.push_back({strays.line,
                      fmt::format("column {} stays text: it is {} but for {}{}", quote_cell(name_),
                                  numbers ? "numbers" : "booleans", quote_cell(strays.cell), others),
                      fmt::format("--null {} reads such cells as null; {}", quote_cell(strays.cell), text_hint())});
}

std::string Column::text_hint() const { return fmt::format("--text {} says that text is meant", quote_cell(name_)); }

Value Column::convert(std::string_view cell, Pool& pool, bool is_number) const {
  const std::string_view trimmed = trim_cell(cell);
  if (content_ == Content::text)
    return cell.empty() || (!trimmed.empty() && is_null(trimmed)) ? Value::null() : pool.string(cell);
  if (is_null(trimmed)) return Value::null();
  if (content_ == Content::booleans) return Value::boolean(is_in_any_case(trimmed, "true"));
  const CellNumber number = read_cell_number(trimmed, is_number ? '.' : mark_).value_or(CellNumber{});
  if (content_ == Content::floats && (number.is_float || fits_a_float(number))) return pool.floating(number.floating);
  return pool.integer(number.is_float ? static_cast<Wide>(number.floating) : number.integer);
}

}  // namespace jertl::store
