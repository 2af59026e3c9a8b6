// The lines of a GEDCOM file: `LEVEL [@ID@] TAG [VALUE]`.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::ancestors {

struct GedcomLine {
  std::size_t number = 0;
  unsigned level = 0;
  std::string id;     ///< Without its at signs.
  std::string tag;    ///< In capitals.
  std::string value;  ///< In UTF-8, joined with the CONC and CONT lines that follow.
};

/// Skips what is no such line, and adds a warning. Throws InputError if the text does not start as GEDCOM does.
std::vector<GedcomLine> gedcom_lines(std::string_view text, const std::string& file,
                                     std::vector<std::string>& warnings);

/// The id in a pointer such as `@I1@`.
std::string pointed_id(std::string_view pointer);

}  // namespace jertl::ancestors
