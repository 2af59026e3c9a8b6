#include "lang/tables/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lang/tables/cell_text.hpp"
#include "lang/tables/samples.hpp"

namespace jertl::lang {
namespace {

bool tests_sort(const Table::Test& test, Table::Sort sort) {
  return std::ranges::any_of(test.values, [&](const Literal& value) { return sort_of(value) == sort; }) ||
         std::ranges::any_of(test.ranges, [&](const Table::Range& range) {
           return sort_of((range.low ? range.low : range.high)->value) == sort;
         });
}

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

/// Such as `5%`, `2 kg` or `$10`, or what programs write for a number that they lack.
bool looks_like_amount(std::string_view text) {
  for (const std::string_view word : {"-", "n/a", "N/A", "NA", "NaN", "nan", "inf", "NULL", "None"}) {
    if (text == word) return true;
  }
  return !text.starts_with('"') && !is_moment(text) &&
         (is_digit_at(text, 0) || (has_digit(text) && is_digit_at(text, text.size() - 1)));
}

void warn_of_array(const Table::Test& test, const Table::Input& input, Report& report) {
  for (const Expression& guard : test.guards) {
    const auto* equality = std::get_if<Binary>(&guard.node);
    if (equality == nullptr || equality->left->span != guard.span) continue;  // it is written as `<<e>>`
    report.warn(guard.span, fmt::format("in the column `{}`, this constant is compared as a whole", input.name),
                {"to pass each of its elements, write `<<@ in NAME>>`"});
  }
}

}  // namespace

void settle_input(Table& table, std::size_t input, Report& report) {
  std::vector<const Table::Test*> numbers;
  std::vector<const Table::Test*> texts;
  for (const Table::Row& row : table.rows) {
    const Table::Test& test = row.tests[input];
    if (tests_sort(test, Table::Sort::numbers)) numbers.push_back(&test);
    if (tests_sort(test, Table::Sort::text)) texts.push_back(&test);
  }
  if (numbers.empty() && texts.empty()) return;
  const auto is_amount = [](const Table::Test* test) { return is_digit_at(test->text, 0); };
  const bool of_numbers = !numbers.empty() && (numbers.size() >= texts.size() || std::ranges::all_of(texts, is_amount));
  Table::Input& column = table.inputs[input];
  column.sort = of_numbers ? Table::Sort::numbers : Table::Sort::text;
  for (const Table::Test* odd : of_numbers ? texts : numbers) {
    report.error(odd->span,
                 fmt::format("the column `{}` tests {}, but `{}` tests {}", column.name,
                             of_numbers ? "numbers" : "text", odd->text, of_numbers ? "text" : "a number"),
                 {of_numbers ? "write a number without a unit, a range as `[1..5]`, and `-` for anything"
                             : "put a number that is meant as text in double quotes"});
  }
  for (const Table::Row& row : table.rows) warn_of_array(row.tests[input], column, report);
}

void settle_output(Table& table, std::size_t output, Report& report) {
  std::vector<Literal*> numbers;  // as written, not those of constants
  std::vector<const Table::Output*> texts;
  for (Table::Row& row : table.rows) {
    Table::Output& cell = row.outputs[output];
    auto* literal = std::get_if<Literal>(&cell.value.node);
    if (literal == nullptr) continue;
    if (sort_of(*literal) == Table::Sort::text) texts.push_back(&cell);
    if (sort_of(*literal) == Table::Sort::numbers && scan(cell.text, 0).kind != TokenKind::name)
      numbers.push_back(literal);
  }
  for (const Table::Output* text : texts) {
    if (numbers.size() < texts.size() || !looks_like_amount(text->text) || report.has_warned_of(text->value.span))
      continue;
    report.warn(text->value.span,
                fmt::format("the column `{}` gives numbers, but `{}` is text", table.outputs[output], text->text),
                {"write a number without a unit, leave the cell empty for null, or put text in double quotes"});
  }
  const auto is_float = [](const Literal* number) { return std::holds_alternative<double>(number->value); };
  if (!table.sheet || std::ranges::none_of(numbers, is_float)) return;
  for (Literal* number : numbers) {
    const Literal rounded{magnitude_of(*number)};
    if (std::is_eq(compare_values(rounded, *number))) *number = rounded;
  }
}

}  // namespace jertl::lang
