// Makes gzip files, zip archives and workbooks for the readers to read.
#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include <cstdint>
#include <map>
#include <string>

namespace jertl::store::testing {

inline std::string deflated(const std::string& plain, int window) {
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, window, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, plain.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(plain.data());
  stream.avail_in = static_cast<uInt>(plain.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

inline std::string gzipped(const std::string& plain) { return deflated(plain, MAX_WBITS + 16); }

inline std::string little_endian(std::uint64_t number, std::size_t size) {
  std::string bytes;
  for (; size > 0; --size, number >>= 8) bytes += static_cast<char>(number);
  return bytes;
}

using Parts = std::map<std::string, std::string>;

/// Each member claims `extra_size` more bytes than it has.
inline std::string zipped(const Parts& parts, bool deflates = true, std::int64_t extra_size = 0) {
  std::string members;
  std::string directory;
  for (const auto& [name, content] : parts) {
    const std::string packed = deflates ? deflated(content, -MAX_WBITS) : content;
    const uLong checksum = crc32(0, reinterpret_cast<const Bytef*>(content.data()), static_cast<uInt>(content.size()));
    const std::string fields = little_endian(20, 4) + little_endian(deflates ? 8 : 0, 6) + little_endian(checksum, 4) +
                               little_endian(packed.size(), 4) + little_endian(content.size() + extra_size, 4) +
                               little_endian(name.size(), 4);
    directory += "PK\1\2" + little_endian(20, 2) + fields + little_endian(0, 10) + little_endian(members.size(), 4);
    directory += name;
    members.append("PK\3\4").append(fields).append(name).append(packed);
  }
  return members + directory + "PK\5\6" + little_endian(0, 4) + little_endian(parts.size(), 2) +
         little_endian(parts.size(), 2) + little_endian(directory.size(), 4) + little_endian(members.size(), 6);
}

/// A workbook whose first sheet, "Orders", has these `<row>`s. Its style 1 has the number format `format`.
inline Parts workbook_with(const std::string& rows, const std::string& strings = "", const std::string& format = "0") {
  const auto link = [](const std::string& id, const std::string& type, const std::string& target) {
    return "<Relationship Id='" + id + "' Type='http://example.org/" + type + "' Target='" + target + "'/>";
  };
  return {
      {"_rels/.rels", "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/_rels/workbook.xml.rels",
       "<Relationships>" + link("a", "worksheet", "notes.xml") + link("b", "worksheet", "/xl/orders.xml") +
           link("c", "sharedStrings", "../xl/strings.xml") + link("d", "styles", "styles.xml") + "</Relationships>"},
      {"xl/workbook.xml",
       "<workbook><sheets><sheet name='Orders' r:id='b'/><sheet name='Notes' r:id='a'/></sheets></workbook>"},
      {"xl/orders.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"},
      {"xl/notes.xml", "<x:worksheet><x:sheetData><x:row><x:c><x:v>9</x:v></x:c></x:row></x:sheetData></x:worksheet>"},
      {"xl/strings.xml", "<sst>" + strings + "</sst>"},
      {"xl/styles.xml", "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + format +
                            "'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/>"
                            "<xf numFmtId='164'/><xf numFmtId='14'/></cellXfs></styleSheet>"}};
}

}  // namespace jertl::store::testing
