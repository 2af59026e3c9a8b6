// Cuts the text of rows and cells into its parts.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lang/parse/term.hpp"
#include "lang/syntax/sheet.hpp"

namespace jertl::lang {

/// Without the white space around it, no-break spaces included.
std::string_view trimmed(std::string_view text);
bool is_digit_at(std::string_view text, std::size_t index);
/// Digits that are text on purpose, such as `007` or `+4412`.
bool is_digit_code(std::string_view text);
/// Whether it starts as an ISO date or a time of day does.
bool is_moment(std::string_view text);

/// Where `sign` first stands at or after `from`, outside strings and `<< >>`; or npos.
std::size_t find_sign(std::string_view text, std::string_view sign, std::size_t from = 0);

/// The cells of a line that starts with `|`. Its last bar may be missing, or be followed by a comment.
std::vector<Cell> split_row(const Word& line);

/// The parts of a list. With `joins_digits`, a comma between two digits belongs to a number.
std::vector<std::string_view> split_list(std::string_view text, bool joins_digits);

}  // namespace jertl::lang
