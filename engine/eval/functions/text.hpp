// Counts and searches in valid UTF-8.
#pragma once

#include <algorithm>
#include <cstring>
#include <string_view>

#include "store/formats/text/utf8.hpp"

namespace jertl::engine {

inline std::size_t count_code_points(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, store::is_utf8_continuation));
}

/// The offset that lies `count` code points after `offset`. The text must have that many.
inline std::size_t skip_code_points(std::string_view text, std::size_t offset, std::size_t count) {
  for (; count > 0; --count) {
    ++offset;
    while (offset < text.size() && store::is_utf8_continuation(text[offset])) ++offset;
  }
  return offset;
}

/// Like std::string_view::find, but in linear time.
inline std::size_t find_text(std::string_view text, std::string_view part) {
  if (part.empty()) return 0;
  if (part.size() > text.size()) return std::string_view::npos;
  const auto* found = static_cast<const char*>(::memmem(text.data(), text.size(), part.data(), part.size()));
  return found == nullptr ? std::string_view::npos : static_cast<std::size_t>(found - text.data());
}

}  // namespace jertl::engine
