// Finds a sheet in a workbook, and reads what its cells refer to: the shared texts and the styles.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "store/formats/archive/zip_archive.hpp"
#include "store/formats/xlsx/cell_text.hpp"
#include "store/formats/xlsx/sheet.hpp"
#include "store/formats/xlsx/xml_reader.hpp"

namespace jertl::store {

struct Workbook {
  std::string sheet_part;
  std::deque<std::string_view> strings;
  std::vector<NumberStyle> styles;
  bool counts_from_1904 = false;
};

/// Throws an InputFault that says what `bytes` are, unless they start as a workbook does.
void require_workbook(std::string_view bytes, const std::string& file);

/// Gives `sheet` its name, and the texts to keep. `name` is as for read_sheet().
Workbook open_workbook(const ZipArchive& archive, std::string_view name, Sheet& sheet);

/// Whether it is a run of a text, and not of the guide to its pronunciation.
inline bool holds_string_text(const XmlElement& element) { return element.name == "t" && element.parent != "rPh"; }

}  // namespace jertl::store
