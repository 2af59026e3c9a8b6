// Tells what a text spells, where that is an amount or a date in one of the ways that people write them.
#pragma once

#include <cstdint>
#include <string_view>

namespace jertl::store {

enum class Spelling : std::uint8_t {
  words,       // none of the others
  digits,      // `17`, `-4`, `007`
  numeral,     // `9.50`, `1,234`, `1.234,50`
  amount,      // `$9.00`, `9,00 €`, `USD 5`
  percentage,  // `12%`
  iso_date,    // `2024-03-09`, with or without a time
  other_date,  // `9/28/2024`, `28.09.2024`, `2024-3-9`, `Mar 9, 2024`, `09-Mar-24`, likewise
};

Spelling spelling_of(std::string_view text);

}  // namespace jertl::store
