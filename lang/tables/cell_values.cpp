// Reads single values: literals, constants and bare text.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "lang/check/literals.hpp"
#include "lang/tables/cell_reader.hpp"
#include "lang/tables/cell_text.hpp"

namespace jertl::lang {
namespace {

/// What a spreadsheet shows for a formula that failed.
bool is_formula_error(std::string_view text) {
  constexpr auto kCodes =
      std::to_array<std::string_view>({"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"});
  return std::ranges::find(kCodes, text) != kCodes.end();
}

bool is_word_in_any_case(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, {}, [](unsigned char letter) { return std::tolower(letter); });
}

}  // namespace

void CellReader::refuse(std::string_view part, const std::string& problem, Hints hints) {
  environment_.report.error(cell_.span_of(part), fmt::format("in the column `{}`, {}", column_, problem),
                            std::move(hints));
}

void CellReader::warn(std::string_view part, const std::string& problem, std::string hint) {
  environment_.report.warn(cell_.span_of(part), fmt::format("in the column `{}`, {}", column_, problem),
                           {std::move(hint)});
}

std::optional<Literal> CellReader::number(std::string_view text) {
  if (notation_.sheet == nullptr) {
    const std::uint32_t sign = text.starts_with('-') ? 1 : 0;
    const Token token = scan(text, sign);
    if (token.kind != TokenKind::number || token.begin != sign || token.end != text.size()) return std::nullopt;
    const Span span = cell_.span_of(text);
    return decode_literal({Shape::literal, TokenKind::number, 0, span, {text, span}}, environment_.report);
  }
  if (notation_.has_codes && text.find_first_not_of("0123456789") == std::string_view::npos) return std::nullopt;
  if (!notation_.joins_digits && text.find(',') != std::string_view::npos) return std::nullopt;
  return notation_.sheet->number(text, notation_.mark);
}

/// Nothing if it is bare text.
std::optional<Literal> CellReader::value(std::string_view text) {
  const Word word{text, cell_.span_of(text)};
  if (text.starts_with('"')) {
    const Token token = scan(text, 0);
    if (token.kind != TokenKind::string || token.end != text.size()) return std::nullopt;
    return Literal{decode_string(word, environment_.report)};
  }
  if (std::optional<Literal> read = number(text)) return read;
  if (text == "null") return Literal{nullptr};
  if (std::optional<Literal> constant = environment_.read_constant(word)) return constant;
  for (const std::string_view truth : {"true", "false"}) {
    if (notation_.sheet != nullptr ? is_word_in_any_case(text, truth) : text == truth) return Literal{truth == "true"};
  }
  return std::nullopt;
}

Literal CellReader::bare_text(std::string_view text) {
  if (is_formula_error(text)) {
    refuse(text, fmt::format("`{}` is the error of a spreadsheet's formula", text), {"mend the formula"});
  } else if (notation_.mark == ',' && notation_.sheet->number(text, '.') && text.find('.') != std::string_view::npos) {
    refuse(text, fmt::format("`{}` has a decimal point, but the sheet has decimal commas", text),
           {"write all the numbers in one way"});
  }
  return {std::string(text)};
}

Table::Output CellReader::output(const Cell& cell) {
  cell_ = cell;
  const std::string_view text = cell.text;
  Table::Output output{std::string(text), {Literal{nullptr}, cell.span}};
  if (text.empty()) return output;
  const bool is_template =
      (text.starts_with('[') && text.ends_with(']')) || (text.starts_with('{') && text.ends_with('}'));
  if (is_template || text.starts_with("<<")) {
    if (std::optional<Expression> formula = formula_(cell, text, false)) output.value = std::move(*formula);
  } else if (std::optional<Literal> literal = value(text)) {
    output.value.node = std::move(*literal);
  } else {
    if (notation_.sheet == nullptr && text.starts_with('"')) {
      refuse(text, fmt::format("`{}` is not one string", text), {"an output is one value; write a list as `[a, b]`"});
    } else if (notation_.sheet != nullptr && text.find(',') != std::string_view::npos &&
               (notation_.sheet->number(text, '.') || notation_.sheet->number(text, ','))) {
      warn(text, fmt::format("`{}` stays text, because its comma is ambiguous", text),
           "write a number with a decimal point, and without marks between its thousands");
    }
    output.value.node = bare_text(text);
  }
  return output;
}

}  // namespace jertl::lang
