// Reads the text of a JSON number exactly.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "store/values/pool.hpp"

namespace jertl::store {

/// What a reader makes of an integer that is out of range.
enum class BigIntegers : std::uint8_t { refuse, text };

// `text` must follow JSON's grammar for numbers.

inline bool is_float_text(std::string_view text) { return text.find_first_of(".eE") != std::string_view::npos; }
/// Nothing if it lies outside -2^63 to 2^64-1.
std::optional<Wide> read_integer(std::string_view text);
/// The nearest double, which is zero for a number too small; nothing for one too large.
std::optional<double> read_float(std::string_view text);

}  // namespace jertl::store
