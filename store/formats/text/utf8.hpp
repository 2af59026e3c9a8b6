// Checks and makes UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace jertl::store {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// The length of the longest start of `text` that is whole, valid characters.
std::size_t valid_utf8_prefix(std::string_view text);
inline bool is_valid_utf8(std::string_view text) { return valid_utf8_prefix(text) == text.size(); }

inline bool is_utf8_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }
std::size_t count_code_points(std::string_view text);
void append_utf8(std::string& out, char32_t code_point);

/// Makes UTF-8 of `text`, which is in Windows-1252 or has some bytes that are.
std::string repair_windows_1252(std::string_view text);

}  // namespace jertl::store
