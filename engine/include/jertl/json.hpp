// Reads and writes JSON and text exactly as the engine does.
#pragma once

#include <boost/json/value.hpp>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "jertl/options.hpp"

namespace jertl {

/// The one value in `text`. Unlike Boost's parser, it rounds floats correctly and refuses numbers out of range.
/// Throws InputError, whose location has `name` as its file.
boost::json::value parse_json(std::string_view text, const std::string& name = "<text>", const Limits& limits = {});

/// Compact JSON with each float in its shortest form: `0.5`, where Boost writes `5E-1`.
/// Throws InputError for NaN, infinity, invalid UTF-8 or nesting past the limit.
std::string to_json(const boost::json::value& value, const Limits& limits = {});

/// What read_text() does with bytes that are not UTF-8.
enum class NotUtf8 {
  refuse,        ///< throws InputError with their line and column
  windows_1252,  ///< decodes them as Windows-1252
  keep,          ///< leaves them as they are, for a caller that knows their encoding
};

/// The whole of a file, or of standard input for "-". UTF-16 becomes UTF-8, a byte-order mark is dropped, and every
/// line ending becomes "\n". Throws InputError.
std::string read_text(const std::filesystem::path& path, NotUtf8 not_utf8 = NotUtf8::refuse, const Limits& limits = {});

/// Passes each line of such a text to `visit` as soon as it is complete, without its ending and without checking its
/// UTF-8, until `visit` returns false. `limits` bound one line. Throws InputError, and whatever `visit` throws.
void read_lines(const std::filesystem::path& path, const std::function<bool(std::string_view line)>& visit,
                const Limits& limits = {});

}  // namespace jertl
