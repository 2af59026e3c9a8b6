#include "lang/tables/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "lang/check/literals.hpp"
#include "lang/tables/cell_reader.hpp"
#include "lang/tables/cell_text.hpp"
#include "lang/tables/columns.hpp"
#include "lang/tables/review.hpp"
#include "lang/tables/sheet_columns.hpp"

namespace jertl::lang {
namespace {

Table::Policy check_policy(const Word& word, Report& report) {
  for (const Table::Policy policy : {Table::Policy::unique, Table::Policy::first, Table::Policy::collect}) {
    if (word.text == name_of(policy)) return policy;
  }
  report.error(word.span, fmt::format("there is no policy `{}`", word.text),
               {"`unique` gives the one row that fits, `first` the first, and `collect` all of them"});
  return Table::Policy::collect;
}

Table::Input check_column(const Term& column, Report& report) {
  constexpr std::size_t kLongestPath = 64;
  Table::Input input{.span = column.span};
  if (column.parts.size() > kLongestPath)
    report.error(column.span, fmt::format("a path has at most {} steps", kLongestPath));
  for (const Term& part : column.parts) {
    input.path.push_back(part.token == TokenKind::string ? decode_string(part.word, report)
                                                         : std::string(part.word.text));
    input.name += (input.path.size() > 1 ? "." : "") + input.path.back();
  }
  return input;
}

/// Gives the headings of the inputs, then those of the outputs.
std::vector<Heading> check_head(const TableUnit& unit, Table& table, Report& report) {
  if (unit.policy) table.policy = check_policy(*unit.policy, report);
  std::vector<Heading> headings;
  for (const std::vector<Term>* side : {&unit.inputs, &unit.outputs}) {
    std::set<std::vector<std::string>> seen;
    for (const Term& term : *side) {
      Table::Input column = check_column(term, report);
      headings.push_back({column.name, term.span});
      if (!seen.insert(column.path).second) report.error(term.span, fmt::format("`{}` is given twice", column.name));
      if (side == &unit.inputs) {
        table.inputs.push_back(std::move(column));
        continue;
      }
      if (column.path.size() > 1) {
        report.error(term.span, "an output is one field, not a path", {"put a name that has a dot in double quotes"});
      }
      table.outputs.push_back(std::move(column.name));
    }
  }
  return headings;
}

TableCells cells_of_rows(const TableUnit& unit, Report& report) {
  TableCells cells;
  for (const Word& line : unit.rows) {
    std::vector<Cell> row = split_row(line);
    if (const std::size_t wanted = unit.inputs.size() + unit.outputs.size(); row.size() != wanted) {
      report.error(line.span, fmt::format("this row has {} cells, but the table has {} columns", row.size(), wanted),
                   {"each input and each output has a cell between two bars, which may be empty"});
      continue;
    }
    cells.rows.push_back(std::move(row));
    cells.spans.push_back(line.span);
  }
  return cells;
}

/// Checks the formulas of one table, in which its plainly named inputs are variables.
class Formulas {
 public:
  Formulas(const TableUnit& unit, Table& table, Environment& environment, Parser& parser)
      : unit_(unit),
        table_(table),
        report_(environment.report),
        parser_(parser),
        resolver_(environment, Place::function) {}

  std::optional<Expression> check(const Cell& cell, std::string_view part, bool is_test) {
    if (!std::exchange(has_inputs_, true)) supply_inputs();
    const std::vector<Token> tokens = tokenize(part, 0, Outermost::structure);
    std::vector<Diagnostic> errors;
    std::optional<Unit> parsed = parser_.parse(Goal::structure, {cell.span.file, part, tokens}, errors);
    const auto move_to_file = [&](Span& span) { span = cell.span_of(part.substr(span.begin, span.end - span.begin)); };
    for (Diagnostic& error : errors) {
      move_to_file(error.span);
      if (!part.starts_with("<<")) error.hints.emplace_back("if it is meant as text, put it in double quotes");
      report_.error(error.span, std::move(error.message), std::move(error.hints));
    }
    if (!parsed || !parsed->pattern) return std::nullopt;
    Term& whole = *parsed->pattern;
    for (std::vector<Term*> open{&whole}; !open.empty();) {
      Term& term = *open.back();
      open.pop_back();
      move_to_file(term.span);
      move_to_file(term.word.span);
      for (Term& inner : term.parts) open.push_back(&inner);
    }
    resolver_.forget_locals();
    return is_test ? resolver_.test_of_focus(whole) : resolver_.filling(whole);
  }

  std::size_t slots() { return resolver_.finish().size(); }

 private:
  void supply_inputs() {
    std::set<std::string_view> supplied;
    for (std::size_t at = 0; at < unit_.inputs.size(); ++at) {
      const std::vector<Term>& path = unit_.inputs[at].parts;
      if (path.size() > 1 || path.front().shape != Shape::name || !supplied.insert(path.front().word.text).second)
        continue;
      resolver_.supply(path.front().word);
      table_.inputs[at].slot = Slot{static_cast<std::uint32_t>(supplied.size() - 1)};
    }
  }

  const TableUnit& unit_;
  Table& table_;
  Report& report_;
  Parser& parser_;
  Resolver resolver_;
  bool has_inputs_ = false;
};

void read_cells(const TableCells& cells, const std::vector<Notation>& notations, Formulas& formulas, Table& table,
                Environment& environment) {
  const CellReader::Formula formula = [&](const Cell& cell, std::string_view part, bool is_test) {
    return formulas.check(cell, part, is_test);
  };
  const std::size_t inputs = table.inputs.size();
  table.rows.reserve(cells.rows.size());
  for (std::size_t at = 0; at < cells.rows.size() && !environment.report.is_full(); ++at) {
    Table::Row& row = table.rows.emplace_back(Table::Row{cells.spans[at]});
    row.tests.reserve(inputs);
    for (std::size_t column = 0; column < notations.size(); ++column) {
      const std::string& name = column < inputs ? table.inputs[column].name : table.outputs[column - inputs];
      CellReader reader(name, notations[column], formula, environment);
      if (column < inputs) {
        row.tests.push_back(reader.test(cells.rows[at][column]));
      } else {
        row.outputs.push_back(reader.output(cells.rows[at][column]));
      }
    }
  }
  table.slots = formulas.slots();
}

}  // namespace

std::shared_ptr<const Table> Tables::check(const Declared& declared, std::optional<std::uint32_t> sheet) {
  Report& report = environment_.report;
  const std::size_t errors_before = report.errors();
  const TableUnit& unit = *declared.unit.table;
  auto table = std::make_shared<Table>();
  table->whole = declared.whole;
  const std::vector<Heading> headings = check_head(unit, *table, report);
  if (unit.has_sheet && !sheet) return table;

  std::optional<TableCells> cells;
  std::vector<Notation> notations(headings.size());
  if (sheet) {
    const SheetReader& reader = *environment_.settings.sheets;
    table->sheet = {*sheet, 0, static_cast<std::uint32_t>(files_[*sheet].text.size())};
    cells = cells_of_sheet(files_[*sheet], *sheet, headings, reader, grids_.emplace_back(), report);
    if (!cells) return table;
    const bool is_workbook = !workbook_in(files_[*sheet].name).empty();
    notations = notations_of(cells->rows, table->inputs.size(), cells->separator, reader);
    for (Notation& notation : notations) {
      // A workbook's numbers have come with points, whatever its texts have.
      if (is_workbook && notation.mark == ',') notation = {&reader, '.', false, notation.has_codes};
    }
  } else {
    cells = cells_of_rows(unit, report);
  }
  Formulas formulas(unit, *table, environment_, parser_);
  read_cells(*cells, notations, formulas, *table, environment_);
  for (std::size_t input = 0; input < table->inputs.size(); ++input) settle_input(*table, input, report);
  for (std::size_t output = 0; output < table->outputs.size(); ++output) settle_output(*table, output, report);
  if (report.errors() > errors_before || report.is_full()) return table;
  if (table->rows.empty()) {
    report.warn(declared.name.span, fmt::format("the table `{}` has no rows", declared.name.text),
                {"write them on lines that start with `|`, or under the header of its sheet"});
  }
  review_table(*table, declared.name.text, files_, report);
  return table;
}

}  // namespace jertl::lang
