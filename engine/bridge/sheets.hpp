// Gives the compiler the sheets of decision tables, by the readers that facts are loaded with.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "lang/syntax/sheet.hpp"

namespace jertl::engine {

// Both give separated values in UTF-8, which is what a store keeps, and throw store::InputFault.

std::string read_text_sheet(const std::filesystem::path& file);
/// Each row of the sheet is that line of the text. Merged cells each get the text that they show together.
std::string read_workbook_sheet(const std::filesystem::path& file, std::string_view sheet);

const lang::SheetReader& sheet_reader();

}  // namespace jertl::engine
