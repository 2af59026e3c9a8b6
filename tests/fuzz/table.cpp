// CSV and TSV in any encoding: the rows are valid JSON of one shape, or the table is refused in words.
#include <optional>

#include "store/formats/csv/table_reader.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::fuzzing {
namespace {

store::TableSettings settings_number(std::size_t number) {
  switch (number % 4) {
    case 0: return {.usual_separator = '\t'};
    case 1: return {.decimal = ',', .header_line = 2, .nulls = {"N/A"}, .text_columns = {"id"}};
    default: return {};
  }
}

}  // namespace

void fuzz(const std::string& input) {
  store::Pool pool;
  store::Budget budget;
  std::optional<store::Shape> shape;
  const auto check_row = [&](store::Value row, std::size_t line) {
    const std::string text = store::to_json(pool, row);
    expect(store::is_valid_utf8(text) && store::parse_json(text, "row", line, pool, budget) == row, "a row reads back");
    expect(std::exchange(shape, pool.shape_of(row)).value_or(pool.shape_of(row)) == pool.shape_of(row),
           "all rows have the same keys");
  };
  try {
    store::testing::Trickle text(input);
    for (const auto& warning :
         store::read_table(text.input(), settings_number(input.size()), pool, budget, check_row)) {
      expect(store::is_valid_utf8(warning.message + warning.hint), "a warning is text");
    }
  } catch (const store::InputFault& fault) {
    expect(fault.file == "input" && store::is_valid_utf8(fault.what()), "a fault is the table's, and is text");
  }
}

}  // namespace jertl::fuzzing
