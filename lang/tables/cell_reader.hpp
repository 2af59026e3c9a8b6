// Reads the cells of one column as tests or as outputs.
#pragma once

#include <functional>

#include "lang/check/resolver.hpp"
#include "lang/syntax/table.hpp"
#include "lang/tables/notation.hpp"

namespace jertl::lang {

/// A cell that cannot be read is reported, and gives a harmless stand-in.
class CellReader {
 public:
  /// Checks a part of a cell that is a template or, if it is a test, a `<<e>>`. Nothing, after a syntax error.
  using Formula = std::function<std::optional<Expression>(const Cell&, std::string_view part, bool is_test)>;

  CellReader(std::string_view column, const Notation& notation, const Formula& formula, Environment& environment)
      : column_(column), notation_(notation), formula_(formula), environment_(environment) {}

  Table::Test test(const Cell& cell);
  Table::Output output(const Cell& cell);

 private:
  // cell_values.cpp
  std::optional<Literal> value(std::string_view text);
  std::optional<Literal> number(std::string_view text);
  Literal bare_text(std::string_view text);
  void refuse(std::string_view part, const std::string& problem, Hints hints);
  void warn(std::string_view part, const std::string& problem, std::string hint);

  // cell_tests.cpp
  void add_part(std::string_view part, Table::Test& test);
  void add_value(std::string_view part, Table::Test& test);
  void add_comparison(std::string_view part, Table::Test& test);
  void add_interval(std::string_view part, Table::Test& test);
  std::optional<Table::Range::End> bound(std::string_view text, bool inclusive);
  bool is_plain_comma(std::string_view before, std::string_view after);

  std::string_view column_;
  const Notation& notation_;
  const Formula& formula_;
  Environment& environment_;
  Cell cell_;  // the one being read
};

}  // namespace jertl::lang
