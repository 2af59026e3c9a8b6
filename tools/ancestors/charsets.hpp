// The character sets that genealogy programs save in.
#pragma once

#include <string>
#include <string_view>

namespace jertl::ancestors {

bool is_utf8(std::string_view bytes);
bool is_known_charset(std::string_view charset);

/// `bytes` as composed UTF-8. `charset` is the value of a GEDCOM header's CHAR, in capitals, and counts only for bytes
/// that are not UTF-8 already; an unknown one is taken as Windows-1252. A byte without a meaning becomes U+FFFD.
std::string to_utf8(std::string_view bytes, std::string_view charset);

/// UTF-8 `text` without case and accents, for searching.
std::string folded(std::string_view text);

}  // namespace jertl::ancestors
