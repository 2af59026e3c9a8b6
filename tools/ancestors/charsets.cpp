// Decodes ANSEL by table, since iconv lacks it, and the code pages through iconv.
#include "tools/ancestors/charsets.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "jertl/error.hpp"

namespace jertl::ancestors {
namespace {

constexpr std::string_view kUnknownCharacter = "\uFFFD";
constexpr unsigned char kFirstAnsel = 0xA0;
constexpr unsigned char kFirstAnselAccent = 0xE0;

/// The code points of the bytes from A0 up, with GEDCOM's additions; 0 where there is none.
constexpr std::array<std::uint16_t, 96> kAnsel = {
    0,      0x0141, 0x00D8, 0x0110, 0x00DE, 0x00C6, 0x0152, 0x02B9,  // A0
    0x00B7, 0x266D, 0x00AE, 0x00B1, 0x01A0, 0x01AF, 0x02BC, 0,       // A8
    0x02BB, 0x0142, 0x00F8, 0x0111, 0x00FE, 0x00E6, 0x0153, 0x02BA,  // B0
    0x0131, 0x00A3, 0x00F0, 0,      0x01A1, 0x01B0, 0x25A1, 0x25A0,  // B8
    0x00B0, 0x2113, 0x2117, 0x00A9, 0x266F, 0x00BF, 0x00A1, 0x00DF,  // C0
    0x20AC, 0,      0,      0,      0,      0x0065, 0x006F, 0x00DF,  // C8
    0,      0,      0,      0,      0,      0,      0,      0,       // D0
    0,      0,      0,      0,      0,      0,      0,      0,       // D8
    0x0309, 0x0300, 0x0301, 0x0302, 0x0303, 0x0304, 0x0306, 0x0307,  // E0
    0x0308, 0x030C, 0x030A, 0xFE20, 0xFE21, 0x0315, 0x030B, 0x0310,  // E8
    0x0327, 0x0328, 0x0323, 0x0324, 0x0325, 0x0333, 0x0332, 0x0326,  // F0
    0x031C, 0x032E, 0xFE22, 0xFE23, 0x0338, 0,      0x0313, 0,       // F8
};

std::string ansel_character(unsigned char byte) {
  if (byte < 0x80) return {static_cast<char>(byte)};
  if (byte < kFirstAnsel || kAnsel.at(byte - kFirstAnsel) == 0) return std::string(kUnknownCharacter);
  std::array<utf8proc_uint8_t, 4> encoded{};
  return {encoded.begin(), encoded.begin() + utf8proc_encode_char(kAnsel.at(byte - kFirstAnsel), encoded.data())};
}

/// ANSEL puts accents before their letter, and Unicode after it.
std::string from_ansel(std::string_view bytes) {
  std::string text;
  std::string accents;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= kFirstAnselAccent) {
      accents += ansel_character(byte);
    } else {
      text += ansel_character(byte) + accents;
      accents.clear();
    }
  }
  return text + accents;
}

std::string from_code_page(std::string bytes, const std::string& code_page) {
  iconv_t opened = iconv_open("UTF-8", code_page.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) throw InputError("this system cannot decode " + code_page);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  for (char& byte : bytes) {
    std::array<char, 4> encoded{};
    char* in = &byte;
    char* out = encoded.data();
    std::size_t in_left = 1;
    std::size_t out_left = encoded.size();
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    text += out == encoded.data() ? kUnknownCharacter : std::string_view(encoded.data(), out);
  }
  return text;
}

std::string code_page_of(std::string_view charset) {
  if (charset == "IBMPC" || charset == "IBM DOS") return "IBM437";
  return charset == "MACINTOSH" ? "MACINTOSH" : "WINDOWS-1252";
}

std::string normalised(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                   &mapped, static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
                            static_cast<utf8proc_ssize_t>(bytes.size()), nullptr, 0, UTF8PROC_STABLE) >= 0;
}

bool is_known_charset(std::string_view charset) {
  constexpr std::array<std::string_view, 17> kKnown{
      "UTF-8",        "UTF8",   "UTF-16",     "UNICODE",   "ASCII",  "ANSEL", "ANSI",    "WINDOWS",  "IBM WINDOWS",
      "WINDOWS-1252", "CP1252", "ISO-8859-1", "ISO8859-1", "LATIN1", "IBMPC", "IBM DOS", "MACINTOSH"};
  return std::ranges::count(kKnown, charset) > 0;
}

std::string to_utf8(std::string_view bytes, std::string_view charset) {
  if (is_utf8(bytes)) return normalised(bytes, 0);
  return normalised(charset == "ANSEL" ? from_ansel(bytes) : from_code_page(std::string(bytes), code_page_of(charset)),
                    0);
}

std::string folded(std::string_view text) { return normalised(text, UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK); }

}  // namespace jertl::ancestors
