// Text reads the same in every encoding and line ending, however it is cut into pieces.
#include <catch2/catch.hpp>

#include "store/formats/text/utf8.hpp"
#include "tests/store/packing.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::store::testing {
namespace {

using Catch::Contains;
using namespace std::string_literals;

std::string text_of(const std::string& bytes, std::size_t step = 1 << 16) {
  return text_or_fault([&] { return read_text(Trickle(bytes, step).input(), NotUtf8::refuse, Budget()); });
}

std::string in_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("Byte-order marks, UTF-16 and line endings make no difference to a text") {
  const std::size_t step = GENERATE(1, 2, 3, 100);
  const std::string clean = "Zoë\n😀\n\nend";
  CHECK(text_of(clean, step) == clean);
  CHECK(text_of("\uFEFFZoë\r\n😀\r\rend", step) == clean);
  for (const bool big_endian : {false, true}) {
    CHECK(text_of(in_utf16(u"\uFEFFZoë\r\n😀\n\r\nend", big_endian), step) == clean);
    CHECK(text_of(in_utf16(u"Zoë\n😀\n\nend", big_endian), step) == clean);
  }
}

TEST_CASE("Bytes that are not text are refused with their place and cause") {
  CHECK_THAT(text_of("ok\nné\xE9!"), Contains("2:3: the text is not UTF-8"));
  CHECK_THAT(text_of(in_utf16(u"\uFEFFa\nb", false) + "c"), Contains("2:0: the UTF-16 text holds half of a character"));
  CHECK_THAT(text_of("\xFF\xFE\0\0a\0\0\0"s), Contains("UTF-32"));
  CHECK_THAT(text_of("\x28\xB5\x2F\xFD"), Contains("zstd"));
  CHECK_THAT(text_of("PK\x03\x04"), Contains("name a workbook .xlsx"));
}

TEST_CASE("A gzipped text reads as the plain one, in one member or in several") {
  const std::size_t step = GENERATE(1, 7, 1 << 16);
  const std::string lines = std::string(200'000, 'a') + "\nZoë\n";
  CHECK(text_of(gzipped(lines), step) == lines);
  CHECK(text_of(gzipped("\uFEFFa\r") + gzipped("") + gzipped("\nb") + std::string(9, '\0'), step) == "a\nb");
  CHECK(text_of(gzipped(""), step).empty());
}

TEST_CASE("A gzipped text that is cut, changed or followed by other bytes is refused") {
  std::string packed = gzipped("id\n1\n2\n");
  for (std::size_t size = 1; size < packed.size(); ++size)
    CHECK_THAT(text_of(packed.substr(0, size)), Contains("it is cut short"));
  CHECK_THAT(text_of(packed + "3\n"), Contains("other bytes follow its end"));
  packed[packed.size() - 5] ^= 1;
  CHECK_THAT(text_of(packed), Contains("incorrect data check"));
}

TEST_CASE("Overlong forms, surrogates and numbers past the last character are not UTF-8") {
  for (const char* bytes : {"\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\x80"}) {
    CHECK_FALSE(is_valid_utf8(bytes));
  }
  CHECK(is_valid_utf8("\u007F\u0080\u07FF\u0800\uFFFF\U00010000\U0010FFFF"));
}

TEST_CASE("Windows-1252 is decoded, and a stray byte of it leaves the UTF-8 around it alone") {
  CHECK(repair_windows_1252("\x80 5, caf\xE9, \x93x\x94") == "€ 5, café, “x”");
  CHECK(repair_windows_1252("Zürich, Zo\xEB, Müller") == "Zürich, Zoë, Müller");
  CHECK(repair_windows_1252("\x93"
                            "CAF\xC9\x94 \xE0 Paris") == "“CAFÉ” à Paris");
}

TEST_CASE("A text that does not fit in memory is refused") {
  const std::string fault = text_or_fault(
      [] { return read_text(Trickle(std::string(8 << 20, 'a')).input(), NotUtf8::refuse, Budget(1 << 20)); });
  CHECK_THAT(fault.substr(0, 200), Contains("--max-memory"));
}

}  // namespace jertl::store::testing
