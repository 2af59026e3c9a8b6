// Reads input cells, which are the "simple unary tests" of DMN, with bare text and `<<e>>` besides.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "lang/tables/cell_reader.hpp"
#include "lang/tables/cell_text.hpp"
#include "lang/tables/samples.hpp"

namespace jertl::lang {
namespace {

struct CellMistake {
  std::string_view start;
  std::string_view hint;
};

/// Text that starts so was meant as a test, and would never pass as bare text.
constexpr auto kCellMistakes = std::to_array<CellMistake>({
    {"=<", "write `<=`"},
    {"=>", "write `>=`"},
    {"=", "write the value alone"},
    {"!=", "write `not(value)`"},
    {"<>", "write `not(value)`"},
    {"≠", "write `not(value)`"},
    {"≤", "write `<=`"},
    {"≥", "write `>=`"},
    {"not(", "`not(a, b)` is a whole cell"},
    {"NOT(", "write `not(a, b)`"},
    {"Not(", "write `not(a, b)`"},
    {"not \"", "write `not(value)`"},
    {"--", "a single `-` passes anything, and every line that starts with `|` is a row"},
    {"“", "strings take straight double quotes, or none"},
    {"„", "strings take straight double quotes, or none"},
    {"'", "strings take double quotes, or none"},
    {"\"", "a string ends with `\"`, and commas stand between the values of a list"},
    {"@", "write an expression between `<<` and `>>`"},
});

std::string_view mistake_in(std::string_view part) {
  for (const auto& [start, hint] : kCellMistakes) {
    if (part.starts_with(start)) return hint;
  }
  return part == "-" || part == "*" || part == "–" || part == "—" ? "a `-` alone in its cell passes anything" : "";
}

bool is_comparison(std::string_view part) {
  return (part.starts_with('<') && !part.starts_with("<<")) || part.starts_with('>');
}

/// Also as in `1..5` and `(1, 5)`, which are then refused with a hint.
bool looks_like_interval(std::string_view part) {
  if (part.starts_with('[')) return true;
  if (part.starts_with('(') && is_digit_at(part, 1) && part.find_first_of(",;") != std::string_view::npos) return true;
  const std::size_t dots = find_sign(part, "..");
  return dots != std::string_view::npos &&
         (part.find_first_of("(]") == 0 || part.find_first_of("0123456789") != std::string_view::npos);
}

}  // namespace

Table::Test CellReader::test(const Cell& cell) {
  cell_ = cell;
  Table::Test test{std::string(cell.text), cell.span};
  std::string_view list = cell.text;
  if (list.empty() || list == "-") return test;
  if (list.starts_with("not") && trimmed(list.substr(3)).starts_with('(') && list.ends_with(')')) {
    test.negated = true;
    list = trimmed(list.substr(3)).substr(1);
    list.remove_suffix(1);
  }
  const std::vector<std::string_view> parts = split_list(list, notation_.joins_digits);
  for (std::size_t at = 1; at < parts.size(); ++at) {
    if (!is_plain_comma(parts[at - 1], parts[at])) return test;
  }
  for (const std::string_view part : parts) add_part(part, test);
  return test;
}

/// A comma that touches digits on both sides may have been meant as part of a number. False after an error.
bool CellReader::is_plain_comma(std::string_view before, std::string_view after) {
  const bool touches = before.data() + before.size() + 1 == after.data();
  if (!touches || !is_digit_at(before, before.size() - 1) || !is_digit_at(after, 0)) return true;
  const std::string_view both(before.data(), before.size() + 1 + after.size());
  const char* hint = "write a number as `1234.5`, and a list with a space after each comma";
  if (is_comparison(before) && notation_.sheet != nullptr) {
    refuse(both, fmt::format("the comma of `{}` is ambiguous", both), {hint});
    return false;
  }
  const bool could_group =
      is_digit_at(after, 2) && !is_digit_at(after, 3) && (before.size() < 4 || is_comparison(before));
  if (could_group) warn(both, fmt::format("`{}` is read as a list of two, but could be one number", both), hint);
  return true;
}

void CellReader::add_part(std::string_view part, Table::Test& test) {
  if (part.empty())
    return refuse(cell_.text, "a value is missing from the list", {"remove the comma, or write `\"\"`"});
  if (const std::string_view hint = mistake_in(part); !hint.empty() && !(part.starts_with('"') && value(part))) {
    refuse(part, fmt::format("`{}` cannot be read as a test", part),
           {std::string(hint), "if it is meant as text, put it in double quotes"});
  } else if (part.starts_with("<<")) {
    if (std::optional<Expression> guard = formula_(cell_, part, true)) test.guards.push_back(std::move(*guard));
  } else if (is_comparison(part)) {
    add_comparison(part, test);
  } else if (looks_like_interval(part)) {
    add_interval(part, test);
  } else {
    add_value(part, test);
  }
}

void CellReader::add_value(std::string_view part, Table::Test& test) {
  std::optional<Literal> literal = value(part);
  if (!literal && part.find(',') != std::string_view::npos) {
    return refuse(part, fmt::format("`{}` is neither a number nor a list", part),
                  {"where numbers have commas, a list has a space after each comma"});
  }
  if (!literal) literal = bare_text(part);
  if (!std::holds_alternative<CompoundPtr>(literal->value)) return test.values.push_back(std::move(*literal));
  const Span span = cell_.span_of(part);
  test.guards.push_back(
      {Binary{BinaryOperator::equal, share(Expression{Focus{}, span}), share(Expression{std::move(*literal), span})},
       span});
}

std::optional<Table::Range::End> CellReader::bound(std::string_view text, bool inclusive) {
  text = trimmed(text);
  std::optional<Literal> literal = value(text);
  const bool is_code = notation_.has_codes && text.find_first_not_of("+0123456789") == std::string_view::npos;
  if (!literal && !text.empty() && (is_code || is_moment(text))) literal = {std::string(text)};
  if (literal && sort_of(*literal) != Table::Sort::neither) return {{std::move(*literal), inclusive}};
  Hints hints = environment_.report.suggest(text, [&] {
    std::vector<std::string> names;
    for (const auto& constant : environment_.constant_numbers) names.push_back(constant.first);
    return names;
  });
  hints.emplace_back(
      "a bound is a number without a unit, an ISO date, a string in double quotes, or a constant's name");
  refuse(text.empty() ? cell_.text : text,
         text.empty() ? "a bound is missing" : fmt::format("`{}` is not a bound", text), std::move(hints));
  return std::nullopt;
}

void CellReader::add_comparison(std::string_view part, Table::Test& test) {
  const bool inclusive = part.substr(1).starts_with('=');
  std::optional<Table::Range::End> end = bound(part.substr(inclusive ? 2 : 1), inclusive);
  if (!end) return;
  Table::Range& range = test.ranges.emplace_back();
  (part.starts_with('>') ? range.low : range.high) = std::move(end);
}

// DMN also writes an open end with a bracket that faces away, as in `]0..2[`.
void CellReader::add_interval(std::string_view part, Table::Test& test) {
  const std::size_t dots = find_sign(part, "..");
  if (dots == std::string_view::npos || part.find_first_of("[(]") != 0 || part.find_last_of("])[") != part.size() - 1) {
    return refuse(part, fmt::format("`{}` cannot be read as an interval", part),
                  {"write `[1..5]` to include both ends, and `[1..5)` to leave out the 5; a list is `a, b`",
                   "if it is meant as text, put it in double quotes"});
  }
  Table::Range range{bound(part.substr(1, dots - 1), part.front() == '['),
                     bound(part.substr(dots + 2, part.size() - dots - 3), part.back() == ']')};
  if (!range.low || !range.high) return;
  if (sort_of(range.low->value) != sort_of(range.high->value)) {
    return refuse(part, fmt::format("`{}` has a number at one end and text at the other", part), {});
  }
  const auto order = compare_values(range.low->value, range.high->value);
  if (std::is_gt(order) || (std::is_eq(order) && !(range.low->inclusive && range.high->inclusive))) {
    return refuse(part, fmt::format("the interval `{}` is empty", part),
                  {std::is_gt(order) ? "the lesser bound comes first" : "to pass one value, write it alone"});
  }
  test.ranges.push_back(std::move(range));
}

}  // namespace jertl::lang
