// Workbooks: the rows are valid JSON, or the file is refused in words. A checksum would stop nearly every change to an
// archive, so an input that is none is taken for the parts of one: rows, shared strings and a format, between tabs.
#include <sstream>

#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"
#include "store/formats/xlsx/sheet_table.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tests/store/packing.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::fuzzing {
namespace {

std::string workbook_of(const std::string& input) {
  if (input.starts_with("PK")) return input;
  std::istringstream pieces(input);
  const auto next = [&] {
    std::string piece;
    std::getline(pieces, piece, '\t');
    return piece;
  };
  const std::string rows = next();
  const std::string strings = next();
  store::testing::Parts parts = store::testing::workbook_with(rows, strings, next());
  if (const std::string name = next(); !name.empty()) parts[name] = next();
  return store::testing::zipped(parts, false);
}

}  // namespace

void fuzz(const std::string& input) {
  store::Pool pool;
  store::Budget budget(std::size_t{1} << 30);
  const auto check_row = [&](store::Value row, std::size_t line) {
    const std::string text = store::to_json(pool, row);
    expect(store::is_valid_utf8(text) && store::parse_json(text, "row", line, pool, budget) == row, "a row reads back");
  };
  try {
    store::testing::Trickle bytes(workbook_of(input));
    for (const auto& warning : store::read_sheet_table(bytes.input(), {}, pool, budget, check_row)) {
      expect(store::is_valid_utf8(warning.message + warning.hint), "a warning is text");
    }
  } catch (const store::InputFault& fault) {
    expect(fault.file == "input" && store::is_valid_utf8(fault.what()), "a fault is the workbook's, and is text");
  }
}

}  // namespace jertl::fuzzing
