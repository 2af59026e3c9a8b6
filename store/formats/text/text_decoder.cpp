// Recognises an encoding by the first bytes, and undoes it.
#include "store/formats/text/text_decoder.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

struct ForeignFormat {
  std::string_view start;
  const char* message;
};

constexpr std::array<ForeignFormat, 10> kForeignFormats{{
    {{"\xFF\xFE\0\0", 4}, "the text is UTF-32; save it as UTF-8"},
    {{"\0\0\xFE\xFF", 4}, "the text is UTF-32; save it as UTF-8"},
    {"\x1F\x8B", "the file is compressed with gzip twice; unpack it first"},
    {"BZh91AY&SY", "the file is compressed with bzip2; unpack it first, or use gzip"},
    {"\xFD\x37zXZ", "the file is compressed with xz; unpack it first, or use gzip"},
    {"\x28\xB5\x2F\xFD", "the file is compressed with zstd; unpack it first, or use gzip"},
    {"7z\xBC\xAF", "the file is a 7-Zip archive; unpack it first"},
    {"PK\x03\x04", "the file is a workbook or a zip archive, not text; name a workbook .xlsx, and unpack an archive"},
    {"\xD0\xCF\x11\xE0", "the file is an Office document, not text; save it as CSV or .xlsx"},
    {{"SQLite format 3\0", 16}, "the file is a SQLite database, not text"},
}};

constexpr char32_t kFirstHighSurrogate = 0xD800;
constexpr char32_t kFirstLowSurrogate = 0xDC00;

bool is_surrogate_from(char32_t first, char32_t unit) { return unit >= first && unit < first + 0x400; }

}  // namespace

void TextDecoder::decode(std::string& bytes, const std::string& name) {
  const bool at_end = bytes.empty();
  if (!held_.empty()) bytes.insert(0, std::exchange(held_, {}));
  if (encoding_ == Encoding::undecided) {
    if (!at_end && (bytes.size() == 1 || bytes == kByteOrderMark.substr(0, 2))) {
      bytes.swap(held_);
      return;
    }
    choose_encoding(bytes, name);
  }
  if (encoding_ != Encoding::eight_bit) convert_utf16(bytes, at_end, name);
  unify_line_endings(bytes);
}

void TextDecoder::choose_encoding(std::string& bytes, const std::string& name) {
  for (const ForeignFormat& format : kForeignFormats) {
    if (bytes.starts_with(format.start)) throw InputFault(format.message, name);
  }
  encoding_ = Encoding::eight_bit;
  if (bytes.starts_with(kByteOrderMark)) {
    bytes.erase(0, kByteOrderMark.size());
  } else if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    encoding_ = bytes[0] == '\xFF' ? Encoding::utf16_little : Encoding::utf16_big;
    bytes.erase(0, 2);
  } else if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
    // No 8-bit text holds a zero byte, so this is UTF-16 that has lost its mark.
    encoding_ = bytes[1] == '\0' ? Encoding::utf16_little : Encoding::utf16_big;
  }
}

void TextDecoder::convert_utf16(std::string& bytes, bool at_end, const std::string& name) {
  const std::size_t high = encoding_ == Encoding::utf16_little ? 1 : 0;
  const auto unit_at = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) * 256U + static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  const auto broken = [&] { return InputFault("the UTF-16 text holds half of a character", name, utf16_lines_ + 1); };

  std::string text;
  std::size_t at = 0;
  for (; at + 2 <= bytes.size(); at += 2) {
    char32_t character = unit_at(at);
    if (is_surrogate_from(kFirstLowSurrogate, character)) throw broken();
    if (is_surrogate_from(kFirstHighSurrogate, character)) {
      if (at + 4 > bytes.size()) break;
      at += 2;
      if (!is_surrogate_from(kFirstLowSurrogate, unit_at(at))) throw broken();
      character = 0x10000 + ((character - kFirstHighSurrogate) << 10) + (unit_at(at) - kFirstLowSurrogate);
    }
    if (character == '\n') ++utf16_lines_;
    append_utf8(text, character);
  }
  held_ = bytes.substr(at);
  if (at_end && !held_.empty()) throw broken();
  bytes = std::move(text);
}

void TextDecoder::unify_line_endings(std::string& text) {
  if (!after_return_ && text.find('\r') == std::string::npos) return;
  char* next = text.data();
  bool after_return = after_return_;
  for (const char character : text) {
    if (character != '\n' || !after_return) *next++ = character == '\r' ? '\n' : character;
    after_return = character == '\r';
  }
  after_return_ = after_return;
  text.resize(static_cast<std::size_t>(next - text.data()));
}

}  // namespace jertl::store
