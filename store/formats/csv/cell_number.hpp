// Reads a cell as a number, in either of the two ways that the world writes them.
#pragma once

#include <optional>
#include <string_view>

#include "store/values/pool.hpp"

namespace jertl::store {

struct CellNumber {
  Wide integer = 0;  // unless it is a float
  double floating = 0;
  bool is_float = false;
  bool has_mark = false;    // a decimal mark
  bool is_grouped = false;  // into thousands
};

/// A JSON number with `mark`, `.` or `,`, as its decimal mark. The other of the two, a space or an apostrophe may
/// group its thousands, and `.5` needs no zero. Nothing for `007`, `+4412` or a number out of range.
std::optional<CellNumber> read_cell_number(std::string_view cell, char mark);

}  // namespace jertl::store
