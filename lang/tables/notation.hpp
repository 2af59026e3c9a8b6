// How the columns of a sheet write their numbers. It is judged by the evidence that a file of facts is judged by.
#pragma once

#include <vector>

#include "lang/syntax/sheet.hpp"

namespace jertl::lang {

/// One column's. By default it is that of a rules file.
struct Notation {
  const SheetReader* sheet = nullptr;
  char mark = '.';
  bool joins_digits = false;  // a comma between digits is a decimal mark, or groups thousands
  bool has_codes = false;     // such as 007, so that all its whole numbers are text
};

/// `rows` have a cell for each column, of which the first `inputs` hold tests.
std::vector<Notation> notations_of(const std::vector<std::vector<Cell>>& rows, std::size_t inputs, char separator,
                                   const SheetReader& sheet);

}  // namespace jertl::lang
