#include "engine/session/io/shown_text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>

namespace jertl::engine {
namespace {

struct Glyph {
  std::int32_t code_point = 0;
  std::size_t bytes = 1;
  std::size_t width = 0;
};

Glyph first_glyph(std::string_view text) {
  std::int32_t code_point = 0;
  const auto size = utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &code_point);
  return {code_point, static_cast<std::size_t>(std::max<std::ptrdiff_t>(size, 1)),
          static_cast<std::size_t>(utf8proc_charwidth(code_point))};
}

bool disturbs_a_terminal(std::int32_t code_point) {
  const bool is_control = code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0);
  const bool breaks_or_turns_the_line =
      (code_point >= 0x2028 && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069);
  return is_control || breaks_or_turns_the_line;
}

}  // namespace

ShownText make_harmless(std::string_view text) {
  ShownText shown;
  while (!text.empty()) {
    const Glyph glyph = first_glyph(text);
    if (disturbs_a_terminal(glyph.code_point)) {
      const std::string escape = fmt::format("\\u{:04x}", glyph.code_point & 0xFFFF);
      shown.text += escape;
      shown.width += escape.size();
    } else {
      shown.text += text.substr(0, glyph.bytes);
      shown.width += glyph.width;
    }
    text.remove_prefix(glyph.bytes);
  }
  return shown;
}

std::vector<ShownText> wrap_text(const ShownText& shown, std::size_t width) {
  std::vector<ShownText> lines;
  std::string_view rest = shown.text;
  for (std::size_t left = shown.width; left > width;) {
    std::size_t end = 0;
    for (std::size_t used = 0; used + first_glyph(rest.substr(end)).width <= width;) {
      const Glyph glyph = first_glyph(rest.substr(end));
      used += glyph.width;
      end += glyph.bytes;
    }
    const std::size_t gap = rest.substr(0, end).find_last_of(" ,");
    if (rest[end] != ' ' && gap != std::string_view::npos && gap > 0) end = gap + (rest[gap] == ',' ? 1 : 0);
    left -= lines.emplace_back(make_harmless(rest.substr(0, end))).width;
    rest.remove_prefix(end);
    if (rest.starts_with(' ')) {
      rest.remove_prefix(1);
      --left;
    }
  }
  if (lines.empty() || !rest.empty()) lines.push_back(make_harmless(rest));
  return lines;
}

}  // namespace jertl::engine
