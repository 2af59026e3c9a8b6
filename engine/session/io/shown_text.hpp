// Text as a terminal shows it. Nothing in it can move the cursor or turn the line around.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::engine {

struct ShownText {
  std::string text;
  std::size_t width = 0;  // in columns
};

ShownText make_harmless(std::string_view text);
/// One or more lines of at most `width`, which is 2 or more. They end after a space or a comma where they can.
std::vector<ShownText> wrap_text(const ShownText& shown, std::size_t width);

}  // namespace jertl::engine
