// A workbook gives the cells that its author sees, or is refused with the cause.
#include "store/formats/xlsx/sheet.hpp"

#include <catch2/catch.hpp>

#include "tests/store/packing.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::store::testing {
namespace {

using Catch::Contains;

/// Each cell as `A1=7 ` if it is a number, and else as `A1'text `.
std::string cells_of(const std::string& bytes, const std::string& name = "", std::size_t max_memory = 0) {
  return text_or_fault([&] {
    const Sheet sheet = read_sheet(bytes, "input", name, Budget(max_memory));
    std::string out;
    for (const SheetCell& cell : sheet.cells)
      out += cell.place.name() + (cell.is_number ? '=' : '\'') + std::string(cell.text) + ' ';
    return out;
  });
}

std::string shown_as(const std::string& format, const std::string& saved) {
  return cells_of(zipped(workbook_with("<row><c s='1'><v>" + saved + "</v></c></row>", "", format))).substr(2);
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace

TEST_CASE("Each sort of cell gives its text and its place") {
  const Parts parts = workbook_with(
      "<row r='2'><c r='B2' t='s'><v>1</v></c><c t='inlineStr'><is><t>a &amp; b</t></is></c><c r='AA2' s='1'/></row>"
      "<row><c t='b'><v>1</v></c><c><f>1+1</f><v>2</v></c><c t='str'><f>x</f><v>Zoë</v></c><c t='e'><v>#N/A</v></c>"
      "<c t='d'><v>2024-03-09T00:00:00</v></c><c s='2'><v>45360</v></c><c r='AB3' t='s'><v>0</v></c></row>",
      "<si><t>x_x000D_\ny_x005F_x0041_</t></si><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウ</t></rPh></si>");
  CHECK(cells_of(zipped(parts, GENERATE(true, false))) ==
        "B2'東京 C2'a & b A3'true B3=2 C3'Zoë D3'#N/A E3'2024-03-09 F3'2024-03-09 AB3'x\ny_x0041_ ");
}

TEST_CASE("A number is the one that was saved, however it is spelled or shown") {
  CHECK(shown_as("General", "4.3499999999999996") == "=4.35 ");
  CHECK(shown_as("General", "17.0") == "=17 ");
  CHECK(shown_as("General", "1E+015") == "=1000000000000000 ");
  CHECK(shown_as("General", "700000000000000001") == "=700000000000000001 ");
  CHECK(shown_as("0.00E+00", "7.1E+17") == "=7.1e+17 ");
  CHECK(shown_as("0%", "0.125") == "=0.125 ");
  CHECK(shown_as("[Red]0.0 \"days\"", "3.25") == "=3.25 ");
  CHECK(shown_as("[$USD-409]\\ #,##0.00_);[Red]\\(0\\)", "1234.5") == "=1234.5 ");
  CHECK(shown_as("00000", "501") == "'00501 ");
}

TEST_CASE("Dates and times come as ISO text") {
  CHECK(shown_as("yyyy\\-mm\\-dd", "45360") == "'2024-03-09 ");
  CHECK(shown_as("[$-409]d/m/yy\\ h:mm\\ AM/PM;@", "45360.604166666664") == "'2024-03-09T14:30:00 ");
  CHECK(shown_as("DD.MM.YYYY HH:MM:SS.00", "45360.0000028935") == "'2024-03-09T00:00:00.25 ");
  CHECK(shown_as("yyyy-mm-dd h:mm", "45360.9999999999") == "'2024-03-10 ");
  CHECK(shown_as("h:mm", "0.375") == "'09:00:00 ");
  CHECK(shown_as("[h]:mm", "1.5") == "'36:00:00 ");
  CHECK(shown_as("mmm", "59") == "'1900-02-28 ");
  CHECK(shown_as("mmm", "61") == "'1900-03-01 ");
  CHECK(shown_as("mmm", "1e300") == "=1e+300 ");
  Parts parts = workbook_with("<row><c s='2'><v>43898</v></c></row>");
  parts["xl/workbook.xml"].insert(10, "<workbookPr date1904='1'/>");
  CHECK(cells_of(zipped(parts)) == "A1'2024-03-09 ");
}

TEST_CASE("A sheet is picked by its name, or is the first that is not hidden") {
  Parts parts = workbook_with("<row><c><v>1</v></c></row>");
  CHECK(cells_of(zipped(parts), "notes") == "A1=9 ");
  CHECK_THAT(cells_of(zipped(parts), "Sales"), Contains(R"(no sheet "Sales"; it has "Orders", "Notes")"));
  parts["xl/workbook.xml"].insert(parts["xl/workbook.xml"].find("name='Orders'"), "state='hidden' ");
  CHECK(cells_of(zipped(parts)) == "A1=9 ");
  CHECK(cells_of(zipped(parts), "Orders") == "A1=1 ");
}

TEST_CASE("Merged cells and formulas without a value are listed") {
  Parts parts = workbook_with("<row><c><f>1+1</f><v/></c><c t='str'><f>\"\"</f><v/></c></row>");
  parts["xl/orders.xml"].insert(parts["xl/orders.xml"].rfind("</"),
                                "<mergeCells><mergeCell ref='B2:C9'/></mergeCells>");
  const Sheet sheet = read_sheet(zipped(parts), "input", "", Budget());
  CHECK(sheet.uncalculated == std::vector<CellPlace>{{1, 1}});
  REQUIRE(sheet.merged.size() == 1);
  CHECK(sheet.merged[0].first.name() + sheet.merged[0].last.name() == "B2C9");
}

TEST_CASE("A damaged workbook is refused, and never read in part") {
  const std::string whole = zipped(workbook_with("<row><c><v>12345</v></c></row>"), false);
  CHECK_THAT(cells_of(whole.substr(0, whole.size() / 2)), Contains("cut short"));
  CHECK_THAT(cells_of(std::string(whole).replace(whole.find("12345"), 1, "9")), Contains("fails its checksum"));
  CHECK_THAT(cells_of(zipped(workbook_with(""), true, -1)), Contains("another size"));
  CHECK_THAT(cells_of("a,b\n"), Contains("name it .csv"));
  CHECK_THAT(cells_of("\xD0\xCF\x11\xE0"), Contains("password"));
  CHECK_THAT(cells_of(zipped({{"content.xml", "<a/>"}})), Contains("no .xlsx workbook"));
  CHECK_THAT(cells_of(zipped(workbook_with("<row>"))), Contains("xl/orders.xml is not XML"));
  CHECK_THAT(cells_of(zipped(workbook_with("<row><c t='s'><v>0</v></c></row>"))), Contains("cell A1 names a text"));
  CHECK_THAT(cells_of(zipped(workbook_with("<row><c><v>NaN</v></c></row>"))), Contains("should hold a number"));
  CHECK_THAT(cells_of(zipped(workbook_with("<row><c r='ZZZZZZZZ1'/></row>"))), Contains("outside the rows"));
}

TEST_CASE("Bombs in a workbook are refused before they go off") {
  Parts parts = workbook_with("");
  parts["xl/strings.xml"] = "<!DOCTYPE sst [<!ENTITY a 'lol'><!ENTITY b '&a;&a;'>]><sst><si><t>&b;</t></si></sst>";
  CHECK_THAT(cells_of(zipped(parts)), Contains("document type"));
  CHECK_THAT(cells_of(zipped(workbook_with(repeated("<a>", 100)))), Contains("nested too deeply"));
  CHECK_THAT(cells_of(zipped(workbook_with(std::string(3 << 20, ' ')))), Contains("of megabytes"));
  CHECK_THAT(cells_of(zipped(workbook_with(""), true, 1 << 30), "", 1 << 26), Contains("--max-memory"));
  CHECK_THAT(cells_of(zipped(workbook_with(""), true, 1 << 26), "", 1 << 30), Contains("zip bomb"));
  const Parts echoes = workbook_with(repeated("<row><c t='s'><v>0</v></c></row>", 100),
                                     "<si><t>" + std::string(1 << 20, 'a') + "</t></si>");
  CHECK_THAT(cells_of(zipped(echoes), "", 1 << 26).substr(0, 99), Contains("--max-memory"));
}

}  // namespace jertl::store::testing
