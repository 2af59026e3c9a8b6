// Spells what a workbook saves in a cell. A date is saved as a number of days, and only its style tells it from others.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::store {

/// What a number format says of the number's meaning. How it rounds or decorates the number is ignored.
struct NumberStyle {
  enum class Meaning : std::uint8_t { number, date, time_of_day, duration };

  Meaning meaning = Meaning::number;
  /// For a format of zeros alone, such as `00000`, which keeps the leading zeros of a postcode.
  std::uint8_t padded_width = 0;
};

NumberStyle style_of_format(std::string_view code);
NumberStyle style_of_built_in_format(std::uint32_t id);

struct NumberText {
  std::string text;
  bool is_number;
};

/// Nothing unless `saved` is a finite number.
std::optional<NumberText> number_text(std::string_view saved, NumberStyle style, bool counts_from_1904);

/// An ISO date, without its time if that is midnight.
std::string_view without_midnight(std::string_view moment);

/// Decodes `_x000D_` and its kin, and makes each line ending "\n".
std::string unescape_cell_text(std::string_view saved);

}  // namespace jertl::store
