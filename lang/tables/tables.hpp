// Checks the declaration of a decision table, with its rows or its sheet.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "lang/check/declarations.hpp"
#include "lang/parse/parser.hpp"
#include "lang/syntax/sheet.hpp"

namespace jertl::lang {

class Tables {
 public:
  Tables(const std::vector<SourceFile>& files, Environment& environment, Parser& parser)
      : files_(files), environment_(environment), parser_(parser) {}

  /// `sheet` is the number of the file that the declaration names, if that could be read.
  std::shared_ptr<const Table> check(const Declared& declared, std::optional<std::uint32_t> sheet);

 private:
  const std::vector<SourceFile>& files_;
  Environment& environment_;
  Parser& parser_;
  std::deque<Grid> grids_;  // the environment keeps views of their texts
};

}  // namespace jertl::lang
