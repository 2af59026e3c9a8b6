// UTF-8 as RFC 3629 has it: no overlong forms, no surrogates, nothing past U+10FFFF.
#include "store/formats/text/utf8.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace jertl::store {
namespace {

/// The length of the valid character of several bytes that starts `text`, or 0.
std::size_t multibyte_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (text.size() < length) return 0;
  for (std::size_t at = 1; at < length; ++at) {
    if (!is_utf8_continuation(text[at])) return 0;
  }
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
  const bool no_character = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
  return overlong || no_character ? 0 : length;
}

bool eight_are_ascii(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return (word & 0x8080808080808080ULL) == 0;
}

/// Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
constexpr std::u16string_view kWindowsExtras = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/// Windows-1252 can be valid UTF-8 here and there by chance, so valid characters are believed where they are the many.
bool is_mostly_utf8(std::string_view text) {
  std::ptrdiff_t lead = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (static_cast<unsigned char>(text[at]) < 0x80) continue;
    const std::size_t length = multibyte_length(text.substr(at));
    lead += length != 0 ? 1 : -1;
    at += length != 0 ? length - 1 : 0;
  }
  return lead >= 0;
}

}  // namespace

std::size_t valid_utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    if (text.size() - at >= 8 && eight_are_ascii(&text[at])) {
      at += 8;
    } else if (static_cast<unsigned char>(text[at]) < 0x80) {
      ++at;
    } else if (const std::size_t length = multibyte_length(text.substr(at)); length != 0) {
      at += length;
    } else {
      break;
    }
  }
  return at;
}

std::size_t count_code_points(std::string_view text) {
  std::size_t ascii = 0;
  while (text.size() - ascii >= 8 && eight_are_ascii(&text[ascii])) ascii += 8;
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text.substr(ascii), is_utf8_continuation));
}

void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  const int following = 1 + (code_point >= 0x800 ? 1 : 0) + (code_point >= 0x10000 ? 1 : 0);
  out += static_cast<char>((0xFF80U >> following) | (code_point >> (6 * following)));
  for (int rest = following - 1; rest >= 0; --rest)
    out += static_cast<char>(0x80 | ((code_point >> (6 * rest)) & 0x3F));
}

std::string repair_windows_1252(std::string_view text) {
  const bool keeps_utf8 = is_mostly_utf8(text);
  std::string out;
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::size_t kept = keeps_utf8 ? valid_utf8_prefix(text) : 0;
    out += text.substr(0, kept);
    if (kept == 0) append_utf8(out, byte >= 0x80 && byte < 0xA0 ? kWindowsExtras[byte - 0x80] : byte);
    text.remove_prefix(std::max<std::size_t>(kept, 1));
  }
  return out;
}

}  // namespace jertl::store
